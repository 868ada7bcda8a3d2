#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# run.sh test|soak SEED|compat|test-install: the jobs of each make target, the
# longest first.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tools/testing/runner.sh
. "$TOP/tools/testing/runner.sh"

case $1 in
test)
	# Here, and not in a job, so that its progress shows.
	kernel debug >/dev/null
	run_jobs \
		"kunit kunit" \
		"rasterctl rasterctl 6.12" \
		"soak soak 2000 1" \
		"kasan guest debug tree status lifecycle" \
		"host host" \
		"no-tree guest 6.12 none controls status lifecycle simulator uevents" \
		"tree guest 6.12 tree controls uevents" \
		"properties guest 6.12 properties properties doctor" \
		"build-6.1 build 6.1 arm64"
	;;
soak)
	kernel debug >/dev/null
	run_jobs "long-soak soak 100000 $2"
	;;
esac
