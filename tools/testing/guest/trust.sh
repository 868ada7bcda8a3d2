# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Tests that rasterctl, run by root, does not trust the directories that members of the group video
# may write.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

DIR=/var/lib/raster

# Sets the permissions that the packages set, saves a profile, and makes a file that only root can
# read.
set_up() {
	start_test_board
	chgrp video /dev/v4l-subdev*
	chmod 660 /dev/v4l-subdev*
	rasterctl_quiet set contrast=1
	rasterctl_quiet -d i2c-100 save
	is "$(stat -c '%G %a' $DIR /run/raster | xargs)" 'video 2775 video 2775'
	mkdir -m 700 private
	echo 'secret text' >private/file
	chmod 600 private/file
}

# run_with_timeout COMMAND...: prints the command's output and errors. Fails only if it hangs or
# crashes, and not for the exit statuses 1 and 2.
run_with_timeout() {
	local status=0

	timeout 20 "$@" 2>&1 || status=$?
	[ "$status" -lt 3 ] || fail "'$*' ended with $status"
}

# Checks that no command which root runs hangs, or reveals or changes the private file.
try_every_command() {
	local command

	for command in load status doctor diff modes 'use --none' 'white 9300' save 'save copy.ini' \
		'save --factory' restore 'restore --factory'; do
		# shellcheck disable=SC2086 # the command and its arguments
		lacks 'secret text' run_with_timeout rasterctl $command
	done
	is "$(find . $DIR /run/raster -type f -exec grep -l 'secret text' {} +)" ./private/file
	is "$(ls -A private) $(stat -c %a private/file)" 'file 600'
}

test_udev_loads_without_root_and_writes_nothing_there() {
	rm $DIR/i2c-100.monitor /run/raster/i2c-100.state
	rasterctl_quiet set contrast=2
	run_udev_rule "$AMP"
	is "$(control_values contrast) $(ls -A $DIR)" '1 i2c-100.ini'
	is "$(stat -c %u /run/raster/i2c-100.state)" 65534

	chmod 600 "$PROFILE"
	fails 'Permission denied' run_udev_rule "$AMP"
	rasterctl_exits 0 'Warning: .*i2c-100.ini will not load at boot' doctor
}

test_root_does_not_follow_a_members_link_to_a_private_file() {
	local file

	cp "$PROFILE" sound.ini
	for file in "$PROFILE" "$PROFILE.bak" \
		"$PROFILE.factory" $DIR/i2c-100.monitor /run/raster/i2c-100.state \
		$DIR/.i2c-100.ini.new; do
		as_user ln -sf "$PWD/private/file" "$file"
		try_every_command
		rm -f "$file" copy.ini
		cp sound.ini "$PROFILE"
	done

	as_user ln -sf "$PWD/private/file" "$PROFILE"
	rasterctl_exits 1 "another user's link to a file that is not theirs" load
	rm "$PROFILE"
	ln private/file "$PROFILE"
	rasterctl_exits 1 'hard link to a private file' load
}

test_a_members_link_to_their_own_file_is_followed() {
	as_user "mkdir mine && cp $PROFILE mine/real.ini && ln -sf $PWD/mine/real.ini $PROFILE"
	rasterctl_quiet set contrast=2
	rasterctl_quiet -d i2c-100 save
	grep -qx 'contrast = 2' mine/real.ini

	# Root must not follow a second link, named like the backup, to its own file. Nor may it
	# create files in a directory that is root's.
	as_user ln -sf "$PWD/private/file" mine/real.ini.bak
	rasterctl_exits 1 'not a regular file' restore
	chown root mine
	rasterctl_exits 1 'into a directory that is not theirs' save
}

test_a_link_that_is_swapped_all_the_time_spoils_nothing() {
	as_user \
		"mkdir mine && cp $PROFILE mine/file && ln -s mine at && ln -sf $PWD/at/file $PROFILE"
	as_user 'while [ ! -e stop ]; do ln -sfn private at; ln -sfn mine at; done' &

	for _ in $(seq 100); do
		run_with_timeout rasterctl -d i2c-100 save --base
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
	for file in "$PROFILE.bak" \
		"$PROFILE.factory" $DIR/i2c-100.monitor /run/raster/i2c-100.state "$PROFILE"; do
		as_user "rm -f $file && mkfifo $file"
	done
	try_every_command
	fails 'not a regular file' run_udev_rule "$AMP"
	eventually grep -q 'i2c-100.ini is not a regular file' watch.log

	write_to "$SIM/sync" none
	eventually grep -q 'h_lock lost' watch.log
}

# hold_lock PATH: starts a program that keeps an flock() on that file or directory.
hold_lock() {
	rm -f held
	hold-lock "$1" >held &
	wait_for held locked
}

test_a_lock_on_a_directory_stops_nothing_and_no_lock_is_waited_for_long() {
	hold_lock $DIR
	hold_lock /run/raster
	rasterctl_quiet set contrast=2
	rasterctl_quiet save

	touch $DIR/.i2c-100.ini.lock
	hold_lock $DIR/.i2c-100.ini.lock
	has "$(run_with_timeout rasterctl save)" 'another program does not give up the lock'

	# A lock file that a killed program has left behind does not block a save.
	kill $!
	rasterctl_quiet save
	[ ! -e $DIR/.i2c-100.ini.lock ]
}

test_load_service_prints_each_value_that_it_changes() {
	as_user "sed -i 's/^b_plus = .*/b_plus = 70/; s/^v_size = .*/v_size = 9/' $PROFILE"
	rasterctl load --service >load.log 2>/dev/null
	is "$(sed 's/ ([^)]*)//g' load.log | xargs)" \
		'b_plus 70, was 64 v_size 9, was 64 Loaded: 2 controls changed'
}

test_a_files_name_stays_text_in_a_suggested_command() {
	local name="a'\$(touch ran); b"

	mv "$PROFILE" "$DIR/$name.ini"
	mv $DIR/i2c-100.monitor "$DIR/$name.monitor"
	echo typo >>"$DIR/$name.ini"
	with_status 1 rasterctl doctor | sed -n 's/.*test it with: \(.*\) ; or go.*/\1/p' >cure

	fails "'typo' is not KEY" sh cure
	[ ! -e ran ]
}
