#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# make test. The longest jobs come first.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tools/testing/runner.sh
. "$TOP/tools/testing/runner.sh"

# Here, and not in a job, so that its progress shows.
kernel debug >/dev/null

run_jobs \
	"kunit kunit" \
	"kasan guest debug tree status lifecycle" \
	"rasterctl rasterctl 6.12" \
	"soak soak 2000 1" \
	"tree guest 6.12 tree controls uevents" \
	"no-tree guest 6.12 none controls status lifecycle simulator uevents" \
	"properties guest 6.12 properties properties doctor" \
	"host host" \
	"build-6.1 build 6.1 arm64"
