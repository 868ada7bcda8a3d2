# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Runs each KUnit suite or case that /tests/chosen names, with $KUNIT_PARAMS for their
# module, and prints the kernel's log, which has their results.

# insmod waits for the cases. KUnit has a timeout of its own for each case.
hung=/proc/sys/kernel/hung_task_timeout_secs
[ ! -e "$hung" ] || echo 0 >"$hung"

if ! grep -q kmemleak=off /proc/cmdline; then
	echo scan=off >/sys/kernel/debug/kmemleak

	# kmemleak's own records, half of all allocations, are no part of probe.
	echo 1 >/sys/kernel/debug/failslab/cache-filter
	for cache in /sys/kernel/slab/*; do
		[ "${cache##*/}" = kmemleak_object ] || echo 1 >"$cache/failslab"
	done
fi

insmod /raster/raster-sim.ko && load_drivers || exit

while read -r name; do
	printf %s "$name" >/sys/module/kunit/parameters/filter_glob
	# shellcheck disable=SC2086 # one word for each parameter
	insmod /raster/raster-kunit.ko ${KUNIT_PARAMS:-} && rmmod raster_kunit || exit
	dmesg -c | tee -a /out/kunit.log
done </tests/chosen

unload_drivers && rmmod raster_sim
