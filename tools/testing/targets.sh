# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The jobs of each make target, in the order in which they start. A job is a line
# "NAME KIND ARGUMENT...", and jobs.sh has the kinds.

# shellcheck disable=SC2034 # for run.sh
TARGETS=(test test-debug compat soak test-install)

# First what needs no guest, then Debian's own kernel, and last the one that has to be built.
jobs_of_test() {
	cat <<-END
		parser parser
		setup scripts archive host_setup runner overlay_copies in_tree
		balance balance 100
		host tool profile sections preview white usage import edid
		blind guest 6.12 blind blind self-check
		overlays overlays
		properties guest 6.12 properties properties doctor-pi doctor
		tree guest 6.12 tree controls status power uevents
		no-tree guest 6.12 none controls status lifecycle power power-on simulator uevents
		chassis guest 6.12 chassis chassis signals geometry menu-chassis
		history guest 6.12 chassis history
		follower guest 6.12 start-values follower
		settings guest 6.12 narrow unsaved estimates
		owner guest 6.12 owner owner gate
		dead-controller guest 6.12 dead-controller dead-controller
		arcade guest 6.12 arcade arcade
		panel guest 6.12 panel panel
		bench-checks guest 6.12 bench bench-checks
		sequences sequences 8 1
		busy-host scripts busy_host
		menu menu 6.12
		rasterctl rasterctl 6.12
		kunit kunit plain quick
	END
}

jobs_of_test-debug() {
	cat <<-END
		search-1 kunit debug slow-odd
		search-2 kunit debug slow-even
		kunit-debug kunit debug quick
		soak soak 600 1
	END
}

jobs_of_compat() {
	local kernel option

	echo built-in built_in
	for kernel in 6.18 rt; do
		cat <<-END
			kunit-$kernel kunit $kernel quick
			tree-$kernel guest $kernel tree controls status lifecycle power
			chassis-$kernel guest $kernel chassis chassis
		END
	done
	for kernel in 6.1 6.12 newest; do
		cat <<-END
			rasterctl-$kernel rasterctl $kernel
			menu-$kernel menu $kernel
			tree-$kernel guest $kernel tree controls status lifecycle power uevents
			no-tree-$kernel guest $kernel none controls status lifecycle power simulator uevents
			chassis-$kernel guest $kernel chassis chassis signals
			owner-$kernel guest $kernel owner owner gate
			properties-$kernel guest $kernel properties properties doctor
		END
	done
	cat <<-END
		follower-6.1 guest 6.1 start-values old-kernel
		follower-newest guest newest start-values follower
		history-6.1 guest 6.1 chassis history
		x86-6.12 guest 6.12-amd64 none controls status lifecycle power simulator uevents
		arm-rasterctl rasterctl 6.12-armhf
		arm-menu menu 6.12-armhf
		arm-tree guest 6.12-armhf tree controls status lifecycle power uevents
		arm-chassis guest 6.12-armhf chassis chassis signals
		arm-on-arm64 mixed
		pi-buses pi_buses
		pi-crt pi_config crt
		pi-panel pi_config panel
	END
	for kernel in 6.1 6.12 newest; do
		echo "build-$kernel-arm64 build $kernel arm64 headers"
		echo "build-$kernel-amd64 build $kernel amd64 headers"
	done
	for kernel in 6.1 6.18 newest; do
		echo "build-$kernel-armhf build lean $kernel armhf"
	done
	for option in IIO HWMON OF PM PWM; do
		echo "without-$option build lean 6.12 amd64 $option"
	done
}

jobs_of_soak() {
	local seed=${SEED:-1}

	cat <<-END
		long-soak soak 100000 $seed
		long-search kunit plain slow thorough=1 sequences=3000 seed=$seed
		long-sequences sequences 40 $((seed * 100))
		long-balance balance 3000
		long-kasan guest debug tree lifecycle status power
		long-kasan-chassis guest debug chassis chassis
	END
}

jobs_of_test-install() {
	cat <<-END
		packages packages
		make make
	END
}
