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
	kernel plain >/dev/null
	run_jobs \
		"kunit kunit" \
		"search search plain" \
		"rasterctl rasterctl 6.12" \
		"menu menu 6.12" \
		"soak soak 600 1" \
		"chassis guest 6.12 chassis chassis signals menu-chassis" \
		"no-tree guest 6.12 none controls status lifecycle power power-on simulator uevents" \
		"host host" \
		"tree guest 6.12 tree controls status power uevents" \
		"properties guest 6.12 properties properties doctor-pi doctor" \
		"blind guest 6.12 blind blind" \
		"overlays overlays" \
		"balance balance 100" \
		"build-6.1 build 6.1 arm64 headers"
	;;
soak)
	kernel debug >/dev/null
	kernel plain >/dev/null
	run_jobs \
		"long-soak soak 100000 $2" \
		"long-search search plain thorough=1 sequences=3000 seed=$2" \
		"long-kasan-search search debug seed=$2" \
		"long-balance balance 3000" \
		"long-kasan guest debug tree lifecycle status power" \
		"long-kasan-chassis guest debug chassis chassis"
	;;
compat)
	list=()
	for kernel in 6.1 6.12 newest; do
		list+=("rasterctl-$kernel rasterctl $kernel" "menu-$kernel menu $kernel"
			"tree-$kernel guest $kernel tree controls status lifecycle power uevents"
			"no-tree-$kernel guest $kernel none controls status lifecycle power simulator uevents"
			"chassis-$kernel guest $kernel chassis chassis signals"
			"properties-$kernel guest $kernel properties properties doctor")
	done
	list+=("x86-6.12 guest 6.12-amd64 none controls status lifecycle power simulator uevents")
	list+=("arm-rasterctl rasterctl 6.12-armhf" "arm-menu menu 6.12-armhf"
		"arm-tree guest 6.12-armhf tree controls status lifecycle power uevents"
		"arm-chassis guest 6.12-armhf chassis chassis signals"
		"arm-on-arm64 mixed"
		"pi-buses pi_buses" "pi-crt pi_config crt" "pi-panel pi_config panel")
	for kernel in 6.1 6.12 newest; do
		list+=("build-$kernel-arm64 build $kernel arm64 headers"
			"build-$kernel-amd64 build $kernel amd64 headers")
	done
	for kernel in 6.1 6.18 newest; do
		list+=("build-$kernel-armhf build lean $kernel armhf")
	done
	list+=("build-6.18-arm64 build lean 6.18 arm64")
	for option in IIO HWMON OF PM PWM; do
		list+=("without-$option build lean 6.12 amd64 $option")
	done
	run_jobs "${list[@]}"
	;;
test-install)
	run_jobs "packages packages" "make make"
	;;
esac
