#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# job.sh NAME KIND ARGUMENT...: runs one job of targets.py, for pytest.
#
# The function job_KIND sets up what the job's tests need. It runs those that are not written in
# Python, and prints "ok SUITE.NAME" for each that passes. If the job has tests in Python, it ends
# with hand_over_to_pytest.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tools/vm/boot.sh
. "$TOP/tools/vm/boot.sh"

JOB=$1
RESULTS=$BUILD/test
TESTING=$TOP/tools/testing
BOARD=$TOP/tools/vm/board.dtso
NO_CHASSIS=$TESTING/boards/no-chassis.dtso
# Kernel parameters that turn off hardening which is slow under emulation, and finds no fault of ours
NO_HARDENING='kpti=0 init_on_alloc=0 rodata=off nokaslr norandmaps'

# Leaves the exported variables to the job's tests in Python.
hand_over_to_pytest() {
	env -0 --unset=PROGRESS_FD >"$RESULTS/$JOB.env"
}

# chosen [TEXT]: print the names of this job's chosen tests, or of those whose file has TEXT
# in its path.
chosen() {
	awk -v text="${1:-}" 'text == "" || index($2, text) { print $1 }' "$RESULTS/$JOB.tests"
}

# prepare_kernel KERNEL: fetch or build a kernel, and print its cache folder. KERNEL is one of:
#
#   plain, debug, rt or 6.18     a small one that has KUnit; see kernel-test.sh
#   lean SERIES ARCH [OPTION]    one that modules are only built against; see kernel-lean.sh
#   SERIES [ARCH [headers]]      one of Debian's own; see kernel-stock.sh
prepare_kernel() {
	case $1 in
	plain | debug | rt | 6.18) "$TOP/tools/vm/kernel-test.sh" "$1" ;;
	lean) "$TOP/tools/vm/kernel-lean.sh" "${@:2}" ;;
	*) "$TOP/tools/vm/kernel-stock.sh" "$@" ;;
	esac
}

# new_test_guest KERNEL: make a guest for this job, with the tests in it. /tests/chosen names
# the tests of the shell suites that it is to run.
new_test_guest() {
	local dir programs

	# shellcheck disable=SC2086 # the series and the architecture
	dir=$(prepare_kernel ${1/-/ })
	guest_new "$JOB" "$dir"
	programs=$("$TOP/tools/vm/programs.sh" "$GUEST_ARCH" tools/testing/programs)
	guest_add "$programs"/{await,soak,fake-input,fake-meter,hold-lock,starve} /usr/bin
	guest_add "$TESTING"/guest/* "$TESTING/host/released.ini" \
		"$TOP/packaging/rasterctl.rules" /tests
	chosen /guest/ >"$GUEST/root/tests/chosen"
}

# shellcheck source=tools/testing/jobs-host.sh
. "$TESTING/jobs-host.sh"
# shellcheck source=tools/testing/jobs-kunit.sh
. "$TESTING/jobs-kunit.sh"
# shellcheck source=tools/testing/jobs-guest.sh
. "$TESTING/jobs-guest.sh"

"job_$2" "${@:3}"
