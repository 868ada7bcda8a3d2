# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The kinds of test job. Each announces its tests with "expect NAME" lines,
# taken from their sources, and then prints "ok NAME" for each that passes.

# shellcheck source=tools/vm/boot.sh
. "$TOP/tools/vm/boot.sh"
# shellcheck source=tools/testing/pi/trees.sh
. "$TOP/tools/testing/pi/trees.sh"
# shellcheck source=tools/vm/pi.sh
. "$TOP/tools/vm/pi.sh"
# shellcheck source=tools/vm/debian.sh
. "$TOP/tools/vm/debian.sh"
# shellcheck source=tools/testing/guest/names.sh
. "$TOP/tools/testing/guest/names.sh"

TESTING=$TOP/tools/testing
BOARD=$TOP/tools/vm/board.dtso
NO_CHASSIS=$TESTING/boards/no-chassis.dtso
# Hardening that is slow under emulation, and finds no fault of ours
QUICK='kpti=0 init_on_alloc=0 rodata=off nokaslr norandmaps'

# kernel debug | kernel plain | kernel lean SERIES ARCH [OPTION] | kernel SERIES [ARCH [headers]]
kernel() {
	case $1 in
	debug | plain) "$TOP/tools/vm/kernel-debug.sh" "$1" ;;
	lean) "$TOP/tools/vm/kernel-lean.sh" "${@:2}" ;;
	*) "$TOP/tools/vm/kernel-stock.sh" "$@" ;;
	esac
}

# expect_suites FILE...: announce the test_* functions of shell scripts.
expect_suites() {
	local file

	for file; do
		test_names "$file" | sed "s/^/expect $(basename "$file" .sh)./"
	done
}

# test_guest KERNEL: a guest for this job, with the tests in it
test_guest() {
	local dir programs

	# shellcheck disable=SC2086 # the series and the architecture
	dir=$(kernel ${1/-/ })
	guest_new "$JOB" "$dir"
	programs=$("$TOP/tools/vm/programs.sh" "$GUEST_ARCH" tools/testing/programs)
	guest_add "$programs"/{await,soak,fake-input,fake-meter} /usr/bin
	guest_add "$TESTING"/guest/* "$TESTING/host/released.ini" /tests
}

# expect_cases slow|quick: announce those cases of kunit/.
expect_cases() {
	local file name speed

	for file in "$TOP"/kunit/*-test.c; do
		sed -n 's/^static void \(.*\)(struct kunit \*test)$/\1/p' "$file" | while read -r name; do
			speed=quick
			! grep -qE "(RIG_SLOW_CASE|KUNIT_CASE_SLOW)\(${name}[,)]" "$file" || speed=slow
			[[ $speed != "$1" ]] || echo "expect $(basename "$file" -test.c).$name"
		done
	done
}

# Turns the KTAP in a kernel's log into one result for each case, after the last
# messages before each of its failures. Other lines pass.
flatten_ktap() {
	awk '!sub(/^\[ *[0-9.]+\] /, "") { print; next }
		/^    # Subtest: / { suite = $NF }
		/^    ok .*# SKIP/ { next }
		/^    ok / { print "ok " suite "." $3 }
		/^    not ok / { print "not ok " suite "." $4 }
		/(faults injected|allocations failed)/ { sub(/^ */, ""); print }
		/ FAILED at |timed out$/ {
			for (i = shown < NR - 10 ? NR - 10 : shown + 1; i < NR; i++)
				print "# " recent[i % 10]
			until = NR + 4
		}
		NR <= until { print "# " $0; shown = NR }
		{ recent[NR % 10] = $0 }'
}

job_kunit() {
	expect_cases quick
	echo "expect kmemleak"

	test_guest debug
	guest_run --icount --append "kunit.filter=speed>slow $QUICK" \
		'. /tests/kunit.sh && sh /tests/leaks.sh' | flatten_ktap
}

# job_search KERNEL [MODULE-PARAMETER...]: the orders of events, and the transfers that can fail
job_search() {
	expect_cases slow

	test_guest "$1"
	shift
	guest_run --icount --timeout $(($# ? 7200 : 900)) \
		--append "kunit.filter=speed=slow $QUICK kmemleak=off log_buf_len=64M" \
		"KUNIT_PARAMS='$*'; . /tests/kunit.sh" | flatten_ktap
}

# job_guest KERNEL BOARD SUITE...: BOARD is that of "make run" ("chassis"), the same
# without its chassis ("tree"), "blind", "properties" or "none".
job_guest() {
	local kernel=$1 board=$2 options=(--icount --display) params='' suite
	shift 2

	for suite; do
		expect_suites "$TESTING/guest/$suite.sh"
	done

	case $board in
	chassis) options+=(--board "$BOARD") ;;
	tree) options+=(--board "$BOARD" --board "$NO_CHASSIS") ;;
	blind) options+=(--board "$TESTING/boards/blind-chassis.dtso") ;;
	properties) options+=(--board "$TESTING/boards/properties.dtso"
		--board "$TESTING/boards/invalid.dtso") ;;
	none) params=boards=1 ;;
	esac

	options+=(--append "$QUICK kmemleak=off")

	test_guest "$kernel"
	# Not through the output port, which may not survive the suspend test
	guest_run "${options[@]}" \
		"SIM_PARAMS=$params sh /tests/harness.sh $* 2>&1 | tee /out/results >/dev/console"
	cat "$GUEST/out/results"
}

# run_pytest FILE...: of the folder host, with Debian's own Python
run_pytest() {
	local file

	for file; do
		sed -n "s/^def test_\(.*\)(.*/expect ${file%_test.py}.\1/p" "$TESTING/host/$file"
	done

	need python3-pytest python3-numpy python3-pil
	cd "$TESTING/host" || return
	/usr/bin/python3 -B -m pytest -p no:cacheprovider -q -rA --tb=short "$@" |
		sed 's/^PASSED \(.*\)_test.py::test_/ok \1./'
}

# job_rasterctl KERNEL
job_rasterctl() {
	job_guest "$1" tree rasterctl saving white display watch tune presets import
	GUEST=$GUEST run_pytest guest_output_test.py
}

# job_menu KERNEL
job_menu() {
	job_guest "$1" tree menu meter
	GUEST=$GUEST run_pytest menu_screens_test.py
}

# job_balance TUBES
job_balance() {
	sed -n 's/^static void test_\([a-z_]*\)(.*/expect balance.\1/p' "$TESTING/balance/balance-test.c"

	"$TOP/packaging/prepare.sh" rasterctl
	mkdir -p "$BUILD/balance"
	make -s -C "$TESTING/balance" O="$BUILD/balance" \
		CFLAGS='-g -O2 -Werror -fsanitize=address,undefined -fno-sanitize-recover=all'
	"$BUILD/balance/balance-test" "$1"
}

# What needs no device, under ASan and UBSan
job_host() {
	local dir=$BUILD/sanitized
	local flags='-g -Og -Werror -fsanitize=address,undefined -fno-sanitize-recover=all'

	sed -n 's/^static void test_\([a-z_]*\)(.*/expect parser.\1/p' "$TESTING"/parser/*-properties.c

	"$TOP/packaging/prepare.sh" rasterctl
	"$TOP/packaging/prepare.sh" menu
	need device-tree-compiler edid-decode sigrok-cli
	mkdir -p "$dir"
	make -s -C "$TOP/tools/rasterctl" O="$dir" CFLAGS="$flags"
	make -s -C "$TOP/tools/rasterctl" O="$BUILD/plain" CFLAGS='-O2 -Werror' \
		WITHOUT='freetype2 libevdev'
	make -s -C "$TESTING/parser" O="$dir" CFLAGS="$flags"

	# Not 1, which a test may expect of the tool itself
	export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
	"$dir/properties"
	RASTERCTL=$dir/rasterctl RASTERCTL_PLAIN=$BUILD/plain/rasterctl \
		run_pytest {profile,sections,preview,white,usage,import,edid,mirror}_test.py
}

# job_soak OPERATIONS SEED: on two processors and the host's clock
job_soak() {
	printf 'expect %s\n' soak kmemleak

	test_guest debug
	guest_run --board "$BOARD" --board "$NO_CHASSIS" --board "$TESTING/boards/soak.dtso" \
		--append "$QUICK" --timeout $((600 + $1 / 10)) \
		"start_board && soak $1 $2 && unload_drivers && echo ok soak && sh /tests/leaks.sh"
}

# job_build KERNEL...: the modules build without a warning.
job_build() {
	local dir

	echo "expect modules"
	dir=$(kernel "$@")
	dir=$("$TOP/tools/vm/modules.sh" "$dir")
	ls "$dir"/drivers/{core/raster-core,ka2504/ka2504,kb2512/kb2512,add8502/add8502}.ko \
		"$dir"/drivers/{chassis/raster-chassis,sim/raster-sim}.ko >/dev/null
	echo "ok modules"
}

# The Raspberry Pi overlays and config.txt files
job_overlays() {
	pi_trees "$BUILD/overlays"
	TREES=$BUILD/overlays SCHEMAS=$SCHEMAS run_pytest {overlays,config,overlay_copies}_test.py
}

# boot_pi SUITE CONFIG QEMU-ARGUMENT...: a Raspberry Pi 3 with that config.txt
boot_pi() {
	local suite=$1 config=$2 trees=$BUILD/overlays-$JOB
	shift 2

	expect_suites "$TESTING/guest/$suite.sh"
	pi_trees "$trees"
	test_guest 6.12
	guest_add "$trees"/raster-*.dtbo /boot/firmware/overlays
	cp "$config" "$GUEST/root/boot/firmware/config.txt"
	/usr/bin/python3 -B "$TESTING/host/config_txt.py" "$trees" 3-b "$config" "$GUEST/pi.dtb"

	# Reads give a status byte that says "locked to separate sync".
	head -c 512 /dev/zero | tr '\0' '\033' >"$GUEST/status"
	pi_run "$GUEST/pi.dtb" "sh /tests/pi-harness.sh $suite" "$@"
}

# The Pi's own controllers. Memories acknowledge in the place of the two I2C chips.
job_pi_buses() {
	local memory=at24c-eeprom,bus=i2c-bus.1,rom-size=512,writable=off

	boot_pi pi-buses "$TESTING/pi/buses.txt" -drive if=none,id=status,format=raw,file=status \
		-device "$memory,address=0x46,drive=status" -device "$memory,address=0x6e" \
		-device w25q32,bus=spi -trace 'i2c_*' -trace m25p80_transfer -D trace.log
	GUEST=$GUEST run_pytest pi_trace_test.py
}

# job_pi_config NAME: one of the manual's
job_pi_config() {
	boot_pi "pi-$1" "$TOP/Documentation/config/${1/crt/pi3}.txt"
}

# A 32-bit system on a 64-bit kernel
job_mixed() {
	local programs

	echo "expect doctor"
	test_guest 6.12
	GUEST_USERLAND=$("$TOP/tools/vm/userland.sh" armhf)
	programs=$("$TOP/tools/vm/programs.sh" armhf tools/rasterctl)
	guest_add "$programs/rasterctl" /usr/bin
	# shellcheck disable=SC2016 # for the guest's shell
	guest_run --icount --append "$QUICK" \
		'rasterctl doctor | grep -A 1 "this 32-bit system has no headers" | grep arm_64bit=0 &&
		start_board boards=1 && rasterctl set v_size=9 && grep -q " 89 " $SIM/kb2512/registers &&
		echo ok doctor'
}

# make, make install and make uninstall, in a copy of the checkout
job_make() {
	local headers

	headers=$(kernel 6.12 "$(dpkg --print-architecture)" headers)
	copy_checkout "$BUILD/copy"
	CHECKOUT=$BUILD/copy HEADERS=$headers/build run_pytest make_test.py
}

# The packages, in a clean Debian system
job_packages() {
	local dir=$BUILD/guest/$JOB depends

	expect_suites "$TESTING/debian/packages.sh"
	echo "expect lintian"
	"$TOP/packaging/deb.sh"
	! lintian --allow-root --fail-on error,warning "$BUILD"/deb/*.changes || echo "ok lintian"

	rm -rf "$dir"
	mkdir -p "$dir/payload"
	copy_checkout "$dir/payload/raster"
	cp "$BUILD"/deb/*.deb "$dir/payload"
	cp "$TESTING/debian/run.sh" "$dir/payload/job"

	# The guest has no network, so it comes with what the packages ask for.
	mapfile -t depends < <(printf '%s\0' "$BUILD"/deb/*.deb |
		xargs -0 -I{} dpkg-deb -f {} Depends | tr , '\n' | awk '{ print $1 }' | sort -u)
	debian_run "$dir" v4l-utils "${depends[@]}"
}
