# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Finds the tests of a shell suite, for the host that expects them and the guest
# that runs them.

# test_names FILE: its test_* functions, without that prefix
test_names() {
	sed -n 's/^test_\(.*\)() {$/\1/p' "$1"
}
