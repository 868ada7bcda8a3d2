# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# boards/start-values.dtso on a kernel that has no panel followers.

test_the_chip_runs_without_its_panel() {
	has "$(new_kernel_messages)" 'add8502 spi100.0: this kernel cannot follow a panel'
	is "$(sim_value add8502/registers dac_a) $(cat "$GRAY/status/state")" '860 running'
}
