# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The kinds of job that drive a guest through real clients. See job.sh.

# shellcheck source=tools/vm/pi.sh
. "$TOP/tools/vm/pi.sh"
# shellcheck source=tools/vm/kbuild.sh
. "$TOP/tools/vm/kbuild.sh"
# shellcheck source=tools/vm/debian.sh
. "$TOP/tools/vm/debian.sh"

# configure_by_the_manual TREE: apply the overlays as the route $ROUTE of the manual says.
configure_by_the_manual() {
	compile_overlays "$GUEST/overlays"
	/usr/bin/python3 -B "$TESTING/host/owner_tree.py" "$ROUTE" "$GUEST/overlays" "$1"
}

# add_overlays: give the guest the project's overlays, and the stand-ins for the firmware's.
add_overlays() {
	compile_overlays "$GUEST/overlays"
	guest_add "$GUEST"/overlays/*.dtb* /tests/overlays
}

# add_display_controller KERNEL: give the guest the module that switches its DRM panel.
add_display_controller() {
	local dir=$GUEST/display-controller

	cp -r "$TESTING/display-controller" "$dir"
	build_modules "$(prepare_kernel "$1")" "$dir" "$dir.log" KCFLAGS=-g0
	guest_add "$dir/display-controller.ko" /tests
}

# job_guest KERNEL BOARD: BOARD is that of "make run" ("chassis"), the same
# without its chassis ("tree"), with a limit on the width ("narrow") or with a DRM panel
# ("start-values"), "blind", "properties" or "none". Or it is a route of host/manual.py, which the manual's config.txt describes: "panel" or
# "bench"; or "owner", "dead-controller" or "arcade", which have the kernel's own drivers for their
# expanders.
job_guest() {
	local kernel=$1 board=$2 options=(--icount --display) params='' expanders ROUTE=''

	case $board in
	chassis) options+=(--board "$BOARD") ;;
	narrow) options+=(--board "$BOARD" --board "$TESTING/boards/narrow-width.dtso") ;;
	start-values) options+=(--board "$BOARD" --board "$TESTING/boards/start-values.dtso") ;;
	tree) options+=(--board "$BOARD" --board "$NO_CHASSIS") ;;
	blind) options+=(--board "$TESTING/boards/blind-chassis.dtso") ;;
	properties) options+=(--board "$TESTING/boards/properties.dtso"
		--board "$TESTING/boards/invalid.dtso") ;;
	owner | dead-controller | arcade)
		options+=(--board "$TESTING/boards/pi-header.dtso")
		ROUTE=$board
		;;
	bench)
		options+=(--board "$TESTING/boards/pi-bench.dtso")
		ROUTE=$board
		;;
	panel)
		options+=(--board "$TESTING/boards/pi-panel.dtso")
		ROUTE=$board
		;;
	none) params=boards=1 ;;
	esac

	options+=(--append "$NO_HARDENING kmemleak=off")

	new_test_guest "$kernel"
	guest_add "$TOP"/Documentation/{*.rst,config} /usr/share/doc/rasterctl
	[[ $board != properties ]] || add_overlays
	[[ $board != start-values ]] || add_display_controller "$kernel"
	[[ -z $ROUTE ]] || options+=(--edit-tree configure_by_the_manual)
	if [[ $ROUTE && $ROUTE != panel && $ROUTE != bench ]]; then
		expanders=$("$TOP/tools/vm/expanders.sh" "$kernel")
		guest_add "$expanders"/*.ko /usr/lib/kernel
	fi

	# Not through the output port, which may not survive the suspend test
	guest_run "${options[@]}" --timeout 1200 \
		"SIM_PARAMS=$params ${GUEST_VARIABLES:-} sh /tests/harness.sh 2>&1 | tee /out/results >/dev/console"
	cat "$GUEST/out/results"
	GUEST=$GUEST hand_over_to_pytest
}

# job_sequences COUNT FIRST-SEED: the guest records them, and the host replays them on its model.
job_sequences() {
	GUEST_VARIABLES="SEQUENCES=$1 FIRST_SEED=$2" job_guest 6.12 narrow
}

# job_soak OPERATIONS SEED: random operations from several threads, on the debug kernel. The
# guest has two processors and the host's clock, so that the threads really race.
job_soak() {
	local job="start_board && soak $1 $2 && unload_drivers && echo ok soak.random_operations"

	! chosen | grep -x leaks.after_soak >/dev/null || job+=' && sh /tests/leaks.sh after_soak'
	new_test_guest debug
	guest_run --board "$BOARD" --board "$NO_CHASSIS" --board "$TESTING/boards/soak.dtso" \
		--append "$NO_HARDENING" --timeout $((600 + $1 / 10)) "$job"
}

# boot_pi CONFIG QEMU-ARGUMENT...: run the chosen tests on a Raspberry Pi 3 with that config.txt.
boot_pi() {
	local config=$1 trees=$BUILD/overlays-$JOB
	shift

	pi_trees "$trees"
	new_test_guest 6.12
	guest_add "$trees"/*.dtbo /boot/firmware/overlays
	cp "$config" "$GUEST/root/boot/firmware/config.txt"
	/usr/bin/python3 -B "$TESTING/host/config_txt.py" "$trees" 3-b "$config" "$GUEST/pi.dtb"

	# Reads give a status byte that says "locked to separate sync".
	head -c 512 /dev/zero | tr '\0' '\033' >"$GUEST/status"
	pi_run "$GUEST/pi.dtb" "sh /tests/pi-harness.sh" "$@"
}

# job_pi_buses: the drivers on the Pi's own I2C and SPI controllers. QEMU has no model of our
# chips, so two EEPROMs acknowledge the I2C bytes, and its trace shows what was sent.
job_pi_buses() {
	local memory=at24c-eeprom,bus=i2c-bus.1,rom-size=512,writable=off

	boot_pi "$TESTING/pi/buses.txt" -drive if=none,id=status,format=raw,file=status \
		-device "$memory,address=0x46,drive=status" -device "$memory,address=0x6e" \
		-device w25q32,bus=spi -trace 'i2c_*' -trace m25p80_transfer -D trace.log
	GUEST=$GUEST hand_over_to_pytest
}

# job_pi_config FILE: boot with that config.txt of the manual.
job_pi_config() {
	boot_pi "$TOP/Documentation/config/$1"
}

# job_mixed: a 32-bit system on a 64-bit kernel
job_mixed() {
	local programs

	new_test_guest 6.12
	# shellcheck disable=SC2034 # for guest_run
	GUEST_USERLAND=$("$TOP/tools/vm/userland.sh" armhf)
	programs=$("$TOP/tools/vm/programs.sh" armhf tools/rasterctl)
	guest_add "$programs/rasterctl" /usr/bin
	guest_run --icount --append "$NO_HARDENING" 'SIM_PARAMS=boards=1 sh /tests/harness.sh'
}

# job_packages: install the packages in a clean Debian system
job_packages() {
	local dir=$BUILD/guest/$JOB depends

	"$TOP/packaging/deb.sh"
	if chosen | grep -x packages.lintian >/dev/null; then
		! lintian --allow-root --fail-on error,warning "$BUILD"/deb/*.changes ||
			echo "ok packages.lintian"
	fi
	[[ $(chosen /debian/) ]] || return 0

	rm -rf "$dir"
	mkdir -p "$dir/payload"
	copy_checkout "$dir/payload/raster"
	cp "$BUILD"/deb/*.deb "$dir/payload"
	cp "$TESTING/debian/run.sh" "$dir/payload/job"
	chosen /debian/ >"$dir/payload/chosen"

	# The guest has no network, so it comes with what the packages ask for.
	mapfile -t depends < <(printf '%s\0' "$BUILD"/deb/*.deb |
		xargs -0 -I{} dpkg-deb -f {} Depends | tr , '\n' | awk '{ print $1 }' | sort -u)
	debian_run "$dir" v4l-utils "${depends[@]}"
}
