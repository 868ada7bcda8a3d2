#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# make bench [ONLY=PART]: runs the benchmark. The manual's page on performance has the method.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tools/vm/boot.sh
. "$TOP/tools/vm/boot.sh"

kernel=$("$TOP/tools/vm/kernel-stock.sh")
programs=$("$TOP/tools/vm/programs.sh" arm64 tools/bench)

# run_bench PART OPTION...: boots a guest with those options of guest_run, and runs that part of the
# benchmark in it. An empty PART runs them all.
run_bench() {
	guest_new bench "$kernel"
	guest_add "$programs/bench" /usr/bin
	guest_run --icount --display --timeout 1800 "${@:2}" "bench $1"
}

run_bench "${ONLY:-}"
[[ ${ONLY:-signals} != signals ]] || run_bench signals --board "$TOP/tools/vm/board.dtso"
