# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs the tests that /opt/chosen names in order, each on what the last left behind,
# until one fails. A test that creates /run/reboot has the system reboot.

# shellcheck source=tools/vm/guest/board.sh
. /opt/raster/tools/vm/guest/board.sh
# shellcheck source=tools/testing/guest/checks.sh
. /opt/raster/tools/testing/guest/checks.sh
# shellcheck source=tools/testing/debian/packages.sh
. /opt/raster/tools/testing/debian/packages.sh

export DEBIAN_FRONTEND=noninteractive
mkfifo /run/never
mkdir -p /opt/done
mapfile -t tests < <(cut -d. -f2 /opt/chosen)

# run_and_check_kernel_log NAME: runs the test, and fails if the kernel has logged a warning, a bug,
# or a finding of the simulator.
run_and_check_kernel_log() {
	"test_$1"
	lacks 'WARNING:|BUG:|Oops|violation:|harm:' dmesg
}

for name in "${tests[@]}"; do
	[[ ! -e /opt/done/$name ]] || continue

	run_strictly run_and_check_kernel_log "$name" >/run/test.log 2>&1
	status=$?

	sed 's/^/# /' /run/test.log
	if ((status)); then
		journalctl --no-pager --lines=60 | sed 's/^/# /'
		break
	fi

	echo "ok packages.$name"
	touch "/opt/done/$name"
	[[ ! -e /run/reboot ]] || exec systemctl reboot
done

systemctl poweroff
