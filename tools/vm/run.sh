#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# run.sh [--shell]: boots the simulated board on Debian's stock kernel, and runs
# the tour, $CMD or a shell. The host's $FILES appear in the guest's working
# directory, and what is there at the end comes back in build/out. $SCREEN shows
# the guest's display.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/boot.sh
. "$TOP/tools/vm/boot.sh"

options=(--board "$TOP/tools/vm/board.dtso" --icount --display --screen "${SCREEN:-}")
read -ra files <<<"${FILES:-}"
for file in "${files[@]}"; do
	[[ -r $file ]] || die "FILES: cannot read $file"
done

need qemu-system-arm device-tree-compiler
kernel=$("$TOP/tools/vm/kernel-stock.sh")
guest_new run "$kernel"
((${#files[@]} == 0)) || guest_add "${files[@]}" /out

if [[ ${1:-} == --shell ]]; then
	options+=(--paced --interactive)
	job='start_board; . /raster/welcome.sh'
elif [[ ${CMD:-} ]]; then
	printf '%s\n' "$CMD" >"$GUEST/root/command"
	options+=(--paced --timeout "${TIMEOUT:-600}")
	job='start_board && . /command'
else
	say "Booting the simulated board"
	job='. /raster/tour.sh'
fi

status=0
guest_run "${options[@]}" "$job" || status=$?

if [[ -d $GUEST/out && $(ls -A "$GUEST/out") ]]; then
	mkdir -p "$BUILD/out"
	cp -R "$GUEST"/out/. "$BUILD/out"
	say "The guest's files are in build/out: $(cd "$GUEST/out" && echo *)"
fi

exit "$status"
