#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# make bench [ONLY=PART]. Documentation/performance.rst has the method.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tools/vm/boot.sh
. "$TOP/tools/vm/boot.sh"

kernel=$("$TOP/tools/vm/kernel-stock.sh")
programs=$("$TOP/tools/vm/programs.sh" arm64 tools/bench)

# run_bench PART OPTION...
run_bench() {
	guest_new bench "$kernel"
	guest_add "$programs/bench" /usr/bin
	guest_run --icount --display --timeout 1800 "${@:2}" "bench $1"
}

run_bench "${ONLY:-}"
[[ ${ONLY:-signals} != signals ]] || run_bench signals --board "$TOP/tools/vm/board.dtso"
