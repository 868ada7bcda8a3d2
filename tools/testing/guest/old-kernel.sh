# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# boards/start-values.dtso on a kernel that has no panel followers.

test_the_chip_runs_without_its_panel() {
	# Later releases of Linux 6.1 probe the chip only once the panel has its driver.
	load_kernel_modules panel
	wait_for "$GRAY/status/state" running
	has "$(new_kernel_messages)" 'add8502 spi100.0: this kernel cannot follow a panel'
	is "$(sim_value add8502/registers dac_a)" 860
}
