# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests restoring a profile from a copy, from its backup and from the factory copy.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

PANEL_PROFILE=/var/lib/raster/spi100.0.ini

# Saves a base, a second white point, another signal and a preset.
save_every_kind_of_section() {
	rasterctl_quiet set red_gain=170 green_gain=160 blue_gain=150 upper_dac=900
	rasterctl_quiet save
	rasterctl_quiet white 9300
	rasterctl_quiet set green_gain=+1
	rasterctl_quiet save
	rasterctl_quiet set v_size=1
	rasterctl_quiet save --mode '31.47kHz 525lines -h -v'
	rasterctl_quiet load
	rasterctl_quiet set contrast=2
	rasterctl_quiet -d i2c-100 save --as fighter
	rasterctl_quiet load
}

test_a_copy_is_whole_and_restores_on_a_new_card() {
	local before

	save_every_kind_of_section
	before=$(cat "$PROFILE" "$PANEL_PROFILE" "$SIM"/*/registers)
	rasterctl_quiet save copy.ini
	is "$(rasterctl save - 2>/dev/null)" "$(cat copy.ini)"

	rm -r /var/lib/raster /run/raster
	rasterctl_quiet reset
	rasterctl_exits 0 \
		"no save will keep .* 31.47kHz 525lines -h -v, preset fighter; 'rasterctl restore" \
		load copy.ini
	rasterctl_quiet reset
	rasterctl_exits 0 "$PANEL_PROFILE is now a copy of copy.ini" restore copy.ini
	is "$(rasterctl check "$PROFILE" && rasterctl check "$PANEL_PROFILE" &&
		cat "$SIM"/*/registers)" "$before"
}

test_an_existing_file_keeps_its_sections_and_the_difference_is_told() {
	rasterctl_quiet save copy.ini
	save_every_kind_of_section
	rasterctl_exits 0 \
		'lacks or differs .* 31.47kHz 525lines -h -v, preset fighter' save copy.ini
}

test_restore_undoes_the_last_change_and_a_second_restore_redoes_it() {
	rasterctl_exits 1 'no earlier version' restore
	save_every_kind_of_section
	cp "$PROFILE" before.ini
	rasterctl_quiet -d i2c-100 modes --delete '31.47kHz 525lines -h -v'
	cp "$PROFILE" after.ini

	rasterctl_quiet set brightness=9
	rasterctl_exits 0 'Restored: 1 control changed' -d i2c-100 restore
	cmp "$PROFILE" before.ini
	rasterctl_quiet -d i2c-100 restore
	cmp "$PROFILE" after.ini
}

test_a_restore_that_is_killed_keeps_both_versions() {
	local delay both inodes killed=0 finished=0

	rasterctl_quiet save
	rasterctl_quiet set contrast=1
	rasterctl_quiet save
	both=$(cat "$PROFILE" "$PROFILE.bak" | sort)
	inodes=$(stat -c %i "$PROFILE" "$PROFILE.bak" | sort)

	for delay in $(seq 0 300); do
		rasterctl -d i2c-100 restore >/dev/null 2>&1 &
		sleep_for "0.$(printf %04d "$((2 * delay))")"
		kill -KILL $! 2>/dev/null || true
		if wait $! 2>/dev/null; then finished=$((finished + 1)); else killed=$((killed + 1)); fi
		is "$(cat "$PROFILE" "$PROFILE.bak" | sort)" "$both"
		[ "$finished" -lt 3 ] || break
	done
	[ "$killed" -gt 3 ] && [ "$finished" -gt 0 ]

	# A kill seldom hits the moment between two renames. There is none, if no file is written.
	is "$(stat -c %i "$PROFILE" "$PROFILE.bak" | sort)" "$inodes"
}

test_restore_mends_a_faulty_profile_and_takes_no_faulty_one() {
	save_every_kind_of_section
	echo typo >>"$PROFILE"
	cp "$PROFILE" faulty.ini
	rasterctl_quiet -d i2c-100 restore
	cmp faulty.ini "$PROFILE.bak"

	cp "$PROFILE" sound.ini
	rasterctl_exits 1 "$PROFILE.bak:[0-9]+: 'typo'" -d i2c-100 restore
	rasterctl_exits 1 'No such file' restore missing.ini
	printf '[chassis]\nh_size = 1\n' >other.ini
	rasterctl_exits 1 'nothing for the chips that are here' restore other.ini
	cmp sound.ini "$PROFILE"
}

test_the_factory_copy_outlasts_every_other_command() {
	rasterctl_exits 1 'no factory copy' restore --factory
	rasterctl_exits 2 'takes no file' save --factory copy.ini
	save_every_kind_of_section
	rasterctl_quiet save --factory
	cp "$PROFILE" factory.ini

	rasterctl_quiet reset
	rasterctl_quiet save
	rasterctl_quiet set contrast=7
	rasterctl_quiet save --as racer
	rasterctl_quiet use racer
	rasterctl_quiet modes --delete fighter
	rasterctl_exits 1 'is a factory copy' save "$PROFILE.factory"
	run_watch watch.log

	rasterctl_quiet restore --factory
	cmp factory.ini "$PROFILE"
	lacks racer rasterctl status
	rasterctl_exits 0 'No differences' diff
	grep -q racer "$PROFILE.bak"
}
