# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The ways back: copies of a profile, its backup and the factory copy.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

PANEL=/var/lib/raster/spi100.0.ini

# A base, another signal, a preset and a second white
save_much() {
	quietly set red_gain=170 green_gain=160 blue_gain=150 upper_dac=900
	quietly save
	quietly white 9300
	quietly set green_gain=+1
	quietly save
	quietly set v_size=1
	quietly save --mode '31.47kHz 525lines -h -v'
	quietly load
	quietly set contrast=2
	quietly -d i2c-100 save --as fighter
	quietly load
}

test_a_copy_is_whole_and_restores_on_a_new_card() {
	local before

	save_much
	before=$(cat "$OWN" "$PANEL" "$SIM"/*/registers)
	quietly save copy.ini
	is "$(rasterctl save - 2>/dev/null)" "$(cat copy.ini)"

	rm -r /var/lib/raster /run/raster
	quietly reset
	exits 0 "no save will keep .* 31.47kHz 525lines -h -v, preset fighter; 'rasterctl restore" \
		load copy.ini
	quietly reset
	exits 0 "$PANEL is now a copy of copy.ini" restore copy.ini
	is "$(rasterctl check "$OWN" && rasterctl check "$PANEL" && cat "$SIM"/*/registers)" "$before"
}

test_an_existing_file_keeps_its_sections_and_the_difference_is_told() {
	quietly save copy.ini
	save_much
	exits 0 'lacks or differs .* 31.47kHz 525lines -h -v, preset fighter' save copy.ini
}

test_restore_takes_the_last_change_back_and_then_itself() {
	exits 1 'no earlier version' restore
	save_much
	cp "$OWN" before.ini
	quietly -d i2c-100 modes --delete '31.47kHz 525lines -h -v'
	cp "$OWN" after.ini

	quietly set brightness=9
	exits 0 'Restored: 1 control changed' -d i2c-100 restore
	cmp "$OWN" before.ini
	quietly -d i2c-100 restore
	cmp "$OWN" after.ini
}

test_restore_mends_a_faulty_profile_and_takes_no_faulty_one() {
	save_much
	echo typo >>"$OWN"
	cp "$OWN" faulty.ini
	quietly -d i2c-100 restore
	cmp faulty.ini "$OWN.bak"

	cp "$OWN" sound.ini
	exits 1 "$OWN.bak:[0-9]+: 'typo'" -d i2c-100 restore
	exits 1 'No such file' restore missing.ini
	printf '[chassis]\nh_size = 1\n' >other.ini
	exits 1 'nothing for the chips that are here' restore other.ini
	cmp sound.ini "$OWN"
}

test_the_factory_copy_outlasts_every_other_command() {
	exits 1 'no factory copy' restore --factory
	exits 2 'takes no file' save --factory copy.ini
	save_much
	quietly save --factory
	cp "$OWN" factory.ini

	quietly reset
	quietly save
	quietly set contrast=7
	quietly save --as racer
	quietly use racer
	quietly modes --delete fighter
	exits 1 'is a factory copy' save "$OWN.factory"
	run_watch watch.log

	quietly restore --factory
	cmp factory.ini "$OWN"
	lacks racer rasterctl status
	exits 0 'No differences' diff
	grep -q racer "$OWN.bak"
}
