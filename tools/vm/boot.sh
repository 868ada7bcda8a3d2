# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Boots a guest in QEMU, without KVM or a network. To use it:
#
#   guest_new NAME KERNEL     makes $GUEST, with the modules in its root folder
#   guest_add FILE... DIR     adds more
#   guest_run [OPTION...] JOB runs a shell command in it
#
# Afterwards $GUEST holds console.log, run/dmesg and the guest's /out.

# shellcheck source=tools/vm/qemu.sh
. "$TOP/tools/vm/qemu.sh"

guest_add() {
	local dir=$GUEST/root/${*: -1}

	mkdir -p "$dir"
	cp -RL "${@:1:$#-1}" "$dir"
}

guest_new() {
	local modules programs

	GUEST=$BUILD/guest/$1
	GUEST_KERNEL=$2
	GUEST_ARCH=$(<"$2/arch")
	GUEST_USERLAND=$("$TOP/tools/vm/userland.sh" "$GUEST_ARCH")
	modules=$("$TOP/tools/vm/modules.sh" "$2")
	programs=$("$TOP/tools/vm/programs.sh" "$GUEST_ARCH" tools/rasterctl)

	mkdir -p "$BUILD/guest"
	exec 7>"$GUEST.lock"
	flock 7
	rm -rf "$GUEST"

	guest_add "$TOP/tools/vm/guest/init" /
	guest_add "$programs/rasterctl" /usr/bin
	guest_add "$TOP"/tools/vm/guest/*.{sh,ini} "$modules"/drivers/*/*.ko /raster
	[[ ! -e $modules/kunit/raster-kunit.ko ]] || guest_add "$modules"/kunit/*.ko /raster
}

# Joins the guest's programs, the kernel's modules and its own files into an initramfs.
guest_pack() {
	pack "$GUEST/root" | cat "$GUEST_USERLAND/userland.cpio" "$GUEST_KERNEL/modules.cpio" - \
		>"$GUEST/initramfs"
}

# guest_run [--board OVERLAY]... [--edit-tree COMMAND] [--icount] [--paced] [--display]
#           [--screen HOW] [--interactive] [--append KERNEL-PARAMETERS] [--timeout SECONDS] JOB
#
# COMMAND gets the device tree's file, once the overlays are in it.
# With --icount the guest's clock counts instructions and skips idle time, so that nothing
# on the host can disturb it. --paced then keeps it from running faster than the host's.
#
# Fails if the job does, if the guest hangs, or if its kernel complains.
guest_run() {
	local overlays=() timeout=600 interactive='' paced='' screen='' edit_tree='' status=0
	local options=(-smp 2) extra=() append="panic=-1 log_buf_len=4M kunit.enable=1 kunit.autorun=1"

	while (($# > 1)); do
		case $1 in
		--board) overlays+=("$2") && shift ;;
		--edit-tree) edit_tree=$2 && shift ;;
		--timeout) timeout=$2 && shift ;;
		--append) append+=" $2" && shift ;;
		--icount) options=(-smp 1 -icount 'shift=0,sleep=off') ;;
		--paced) paced=1 ;;
		--display) extra+=(-device 'bochs-display,romfile=' -device virtio-keyboard-pci) ;;
		--screen) screen=$2 && shift ;;
		--interactive) interactive=1 ;;
		*) die "guest_run: unknown option $1" ;;
		esac
		shift
	done

	qemu_machine "$GUEST_ARCH"
	QEMU+=("${options[@]}")
	((${#overlays[@]} == 0)) || qemu_device_tree "$GUEST/board.dtb" "${overlays[@]}"
	[[ -z $edit_tree ]] || "$edit_tree" "$GUEST/board.dtb"
	[[ -z $screen ]] || qemu_screen "$screen"

	printf '. /raster/board.sh\n%s\n' "$1" >"$GUEST/root/job"
	if [[ $interactive ]]; then
		guest_terminal >"$GUEST/root/interactive"
		timeout=0
		append+=" loglevel=4"
		extra+=(-chardev 'stdio,id=console,signal=off,logfile=console.log'
			-chardev 'null,id=output')
	else
		append+=" loglevel=5 panic_on_warn=1 oops=panic"
		extra+=(-chardev 'file,id=console,path=console.log'
			-chardev 'file,id=output,path=/dev/stdout,append=on')
	fi

	if [[ $paced ]]; then
		touch "$GUEST/root/paced"
		mkfifo "$GUEST/uptime"
		"$TOP/tools/vm/pace.sh" "$GUEST/pid" <"$GUEST/uptime" 7>&- &
		# Ends pace.sh when it is closed, even if QEMU never gets as far as opening the pipe.
		exec 6>"$GUEST/uptime"
		extra+=(-pidfile pid -chardev 'file,id=uptime,path=uptime'
			-device 'virtserialport,chardev=uptime,name=uptime')
	fi

	guest_pack

	# The guest holds QEMU's monitor, so that a test can take a screendump.
	(cd "$GUEST" && timeout --foreground "$timeout" "${QEMU[@]}" \
		-kernel "$GUEST_KERNEL/image" -initrd initramfs -serial chardev:console \
		-append "console=$QEMU_CONSOLE $append" -device "$QEMU_SERIAL" "${extra[@]}" \
		-chardev file,id=files,path=files.tar \
		-chardev socket,id=qemu,path=monitor,server=on,wait=off -mon qemu \
		-chardev socket,id=monitor,path=monitor \
		-device virtserialport,chardev=output,name=output \
		-device virtserialport,chardev=files,name=files \
		-device virtserialport,chardev=monitor,name=monitor) | cat || status=$?
	exec 6>&-
	rm "$GUEST/initramfs"

	guest_result "$status"
}

# Prints the user's terminal type if the guest knows it, and otherwise a common one.
guest_terminal() {
	case ${TERM:-} in
	linux | vt100 | xterm | tmux-256color) echo "$TERM" ;;
	*) echo xterm-256color ;;
	esac
}

# Shows lines of a guest's console as comments, so that they are not counted as test results.
quote_console() {
	sed 's/^/# /' >&2
}

# Fails, and shows the first, if the guest's kernel logged a warning or the simulator a fault.
guest_check_log() {
	local complaints='WARNING:|BUG:|Oops|Kernel panic|UBSAN:|INFO: task|rcu:.*stall|violation:|harm:'

	grep -E -A 40 -m 1 "$complaints" "$GUEST/console.log" | quote_console || return 0
	echo "error: the guest's kernel complained; see $GUEST/console.log" >&2
	return 1
}

# guest_result QEMU-STATUS: unpack the guest's files, and return its job's exit status.
guest_result() {
	if (($1 == 124)); then
		tail -n 30 "$GUEST/console.log" | quote_console
		echo "error: the guest hung; see $GUEST/console.log" >&2
		return 1
	fi

	guest_check_log || return

	if ! tar -xmf "$GUEST/files.tar" -C "$GUEST" || [[ ! -s $GUEST/run/status ]]; then
		tail -n 30 "$GUEST/console.log" | quote_console
		echo "error: the guest stopped early; see $GUEST/console.log" >&2
		return 1
	fi

	return "$(<"$GUEST/run/status")"
}
