# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# leaks.sh NAME: prints the result of the test leaks.NAME. An object counts as leaked
# only when it is 5 s old and two scans have found it unchanged.

kmemleak=/sys/kernel/debug/kmemleak

# Prints kmemleak's reports, and fails if there are any. One leak is only counted, since no driver
# can free it: when an allocation fails in device_register(), __video_register_device() loses the
# node's name.
report_leaks() {
	awk 'function flush() {
			if (report ~ /dev_set_name[^\n]*\n *__video_register_device/)
				names++
			else if (report)
				leaked = leaked report
			report = ""
		}
		/^unreferenced/ { flush() }
		{ report = report $0 "\n" }
		END {
			flush()
			printf "%s", leaked
			if (names)
				print "# the V4L2 core leaked " names " node names"
			exit leaked != ""
		}' "$kmemleak"
}

sleep 6
if echo scan >"$kmemleak" && echo scan >"$kmemleak" && report_leaks; then
	echo "ok leaks.$1"
else
	echo "not ok leaks.$1"
fi
