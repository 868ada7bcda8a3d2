# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Root does not trust the directories that the group video may write.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

DIR=/var/lib/raster

# As the packages leave things, with a saved profile and a file that is root's alone
set_up() {
	board
	chgrp video /dev/v4l-subdev*
	chmod 660 /dev/v4l-subdev*
	quietly set contrast=1
	quietly -d i2c-100 save
	is "$(stat -c '%G %a' $DIR /run/raster | xargs)" 'video 2775 video 2775'
	mkdir -m 700 private
	echo 'secret text' >private/file
	chmod 600 private/file
}

# tries COMMAND...: print what it says, and fail only if it hangs.
tries() {
	local status=0

	timeout 20 "$@" 2>&1 || status=$?
	[ "$status" -lt 3 ] || fail "'$*' ended with $status"
}

# No command of root's hangs, or gives the private file away.
try_every_command() {
	local command

	for command in load status doctor diff modes 'use --none' 'white 9300' save 'save copy.ini' \
		'save --factory' restore 'restore --factory'; do
		# shellcheck disable=SC2086 # the command and its arguments
		lacks 'secret text' tries rasterctl $command
	done
	is "$(find . $DIR /run/raster -type f -exec grep -l 'secret text' {} +)" ./private/file
	is "$(ls -A private) $(stat -c %a private/file)" 'file 600'
}

test_udev_loads_without_root_and_writes_nothing_there() {
	rm $DIR/i2c-100.monitor /run/raster/i2c-100.state
	quietly set contrast=2
	udev_add "$AMP"
	is "$(values contrast) $(ls -A $DIR)" '1 i2c-100.ini'
	is "$(stat -c %u /run/raster/i2c-100.state)" 65534

	chmod 600 "$OWN"
	fails 'Permission denied' udev_add "$AMP"
	exits 0 'Warning: .*i2c-100.ini will not load at boot' doctor
}

test_a_members_link_leads_root_nowhere() {
	local file

	cp "$OWN" sound.ini
	for file in "$OWN" "$OWN.bak" "$OWN.factory" $DIR/i2c-100.monitor /run/raster/i2c-100.state \
		$DIR/.i2c-100.ini.new; do
		as_user ln -sf "$PWD/private/file" "$file"
		try_every_command
		rm -f "$file" copy.ini
		cp sound.ini "$OWN"
	done

	as_user ln -sf "$PWD/private/file" "$OWN"
	exits 1 "another user's link to a file that is not theirs" load
	rm "$OWN"
	ln private/file "$OWN"
	exits 1 'hard link to a private file' load
}

test_a_members_link_to_their_own_file_is_followed() {
	as_user "mkdir mine && cp $OWN mine/real.ini && ln -sf $PWD/mine/real.ini $OWN"
	quietly set contrast=2
	quietly -d i2c-100 save
	grep -qx 'contrast = 2' mine/real.ini

	# But not on to root's, by the backup's name; nor to make files in root's directory.
	as_user ln -sf "$PWD/private/file" mine/real.ini.bak
	exits 1 'not a regular file' restore
	chown root mine
	exits 1 'into a directory that is not theirs' save
}

test_a_link_that_is_swapped_all_the_time_spoils_nothing() {
	as_user "mkdir mine && cp $OWN mine/file && ln -s mine at && ln -sf $PWD/at/file $OWN"
	as_user 'while [ ! -e stop ]; do ln -sfn private at; ln -sfn mine at; done' &

	for _ in $(seq 100); do
		tries rasterctl -d i2c-100 save --base
	done >saves.log
	touch stop
	wait $!

	has "$(cat saves.log)" '^Saved'
	has "$(cat saves.log)" 'not theirs'
	lacks 'secret text' cat saves.log
	is "$(ls -A private) $(cat private/file)" 'file secret text'
}

test_a_fifo_hangs_nothing() {
	local file

	run_watch watch.log
	eventually grep -q applied watch.log
	for file in "$OWN.bak" "$OWN.factory" $DIR/i2c-100.monitor /run/raster/i2c-100.state "$OWN"; do
		as_user "rm -f $file && mkfifo $file"
	done
	try_every_command
	fails 'not a regular file' udev_add "$AMP"
	eventually grep -q 'i2c-100.ini is not a regular file' watch.log

	put "$SIM/sync" none
	eventually grep -q 'h_lock lost' watch.log
}

hold() {
	rm -f held
	hold-lock "$1" >held &
	wait_for held locked
}

test_a_lock_on_a_directory_stops_nothing_and_no_lock_is_waited_for_long() {
	hold $DIR
	hold /run/raster
	quietly set contrast=2
	quietly save

	touch $DIR/.i2c-100.ini.lock
	hold $DIR/.i2c-100.ini.lock
	has "$(tries rasterctl save)" 'another program does not give up the lock'

	# A lock that a killed program has left stops nobody.
	kill $!
	quietly save
	[ ! -e $DIR/.i2c-100.ini.lock ]
}

test_load_service_prints_each_value_that_it_changes() {
	as_user "sed -i 's/^b_plus = .*/b_plus = 70/; s/^v_size = .*/v_size = 9/' $OWN"
	rasterctl load --service >load.log 2>/dev/null
	is "$(sed 's/ ([^)]*)//g' load.log | xargs)" \
		'b_plus 70, was 64 v_size 9, was 64 Loaded: 2 controls changed'
}

test_a_files_name_stays_text_in_a_suggested_command() {
	local name="a'\$(touch ran); b"

	mv "$OWN" "$DIR/$name.ini"
	mv $DIR/i2c-100.monitor "$DIR/$name.monitor"
	echo typo >>"$DIR/$name.ini"
	with_status 1 rasterctl doctor | sed -n 's/.*test it with: \(.*\) ; or go.*/\1/p' >cure

	fails "'typo' is not KEY" sh cure
	[ ! -e ran ]
}
