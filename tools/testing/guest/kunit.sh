# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Runs the KUnit suites, with $KUNIT_PARAMS for their module.

# insmod waits for all suites. KUnit has a timeout of its own for each case.
echo 0 >/proc/sys/kernel/hung_task_timeout_secs
grep -q kmemleak=off /proc/cmdline || echo scan=off >/sys/kernel/debug/kmemleak

faults=/sys/kernel/debug/failslab
echo 0 >"$faults/ignore-gfp-wait"
echo 0 >"$faults/verbose"

# kmemleak's own records, half of all allocations, are no part of probe.
echo 1 >"$faults/cache-filter"
for cache in /sys/kernel/slab/*; do
	[ "${cache##*/}" = kmemleak_object ] || echo 1 >"$cache/failslab"
done

# shellcheck disable=SC2086 # one word for each parameter
insmod /raster/raster-sim.ko && load_drivers && insmod /raster/raster-kunit.ko ${KUNIT_PARAMS:-}

# KTAP, flattened to one result for each case, after the messages of its failure
dmesg | sed 's/^\[[^]]*\] //' | awk '
	/^    # Subtest: / { suite = $NF }
	/^    ok .*# SKIP/ { next }
	/^    ok / { print "ok " suite "." $3; printf "%s", notes; text = notes = ""; next }
	/^    not ok / { printf "%s", text; print "not ok " suite "." $4; text = notes = ""; next }
	/(faults injected|allocations failed)/ { sub(/^ */, ""); notes = notes $0 "\n" }
	suite { text = text "# " $0 "\n" }'

rmmod raster_kunit && unload_drivers && rmmod raster_sim
