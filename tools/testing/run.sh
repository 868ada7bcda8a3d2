#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# run.sh TARGET: has pytest run the tests of that make target. $ONLY, a regular expression, chooses
# among its jobs. $TEST chooses among their tests: SUITE.NAME or SUITE, with * for any text.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"

NO_TESTS=5

# pytest imports every test file, whichever tests are chosen.
need python3-libfdt python3-numpy python3-pil python3-pytest python3-pytest-xdist

# One job more than there are cores, since jobs often wait for a download or for each other
PYTEST_ADDOPTS="--numprocesses=$(($(nproc) + 1)) ${PYTEST_ADDOPTS:-}"
export PYTEST_ADDOPTS TARGET=$1 PYTHONPATH=$TOP/tools/testing PYTHONDONTWRITEBYTECODE=1

cd "$TOP"
status=0
/usr/bin/python3 -m pytest -c tools/testing/pytest.ini --rootdir=. tools/testing kunit || status=$?

((status != NO_TESTS)) || die "no test matches${TEST:+ TEST=$TEST}${ONLY:+ ONLY=$ONLY}"
exit "$status"
