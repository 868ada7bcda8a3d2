# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Runs the KUnit suites, with $KUNIT_PARAMS for their module, and prints the
# kernel's log, which has their results.

# insmod waits for all suites. KUnit has a timeout of its own for each case.
hung=/proc/sys/kernel/hung_task_timeout_secs
[ ! -e "$hung" ] || echo 0 >"$hung"
grep -q kmemleak=off /proc/cmdline || echo scan=off >/sys/kernel/debug/kmemleak

faults=/sys/kernel/debug/failslab
if [ -d "$faults" ]; then
	echo 0 >"$faults/ignore-gfp-wait"
	echo 0 >"$faults/verbose"

	# kmemleak's own records, half of all allocations, are no part of probe.
	echo 1 >"$faults/cache-filter"
	for cache in /sys/kernel/slab/*; do
		[ "${cache##*/}" = kmemleak_object ] || echo 1 >"$cache/failslab"
	done
fi

# shellcheck disable=SC2086 # one word for each parameter
insmod /raster/raster-sim.ko && load_drivers && insmod /raster/raster-kunit.ko ${KUNIT_PARAMS:-}

dmesg

rmmod raster_kunit && unload_drivers && rmmod raster_sim
