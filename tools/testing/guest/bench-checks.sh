# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Carries out the checks of the manual's bench.rst, line by line as that page prints them.

PAGE=/usr/share/doc/rasterctl/bench.rst

# Each check starts its own board.
set_up() {
	:
}

# lines_under TITLE: prints the commands and readings in that section of the page.
lines_under() {
	awk -v title="$1" '/^(---|~~~)+/ { inside = last == title } { last = $0 }
		inside && /^  (#|rasterctl|echo|cat|cd|for) / { print substr($0, 3) }' "$PAGE"
}

# check_titles: prints the title of each check that has commands.
check_titles() {
	grep -B 1 '^~~~' "$PAGE" | grep '^[A-Z]' | grep -v '^A chip answers 1 ms'
}

# expect_reading GOT WANT: like "is", but notes for the caller that it was a reading that differed.
expect_reading() {
	[ "$1" = "$2" ] || touch /tmp/work/differs
	is "$1" "$2"
}

# follow LINE: runs a command, does what a comment says, or compares the reading that it gives.
follow() {
	local chip pin

	case $1 in
	'# K'?????' pin '*)
		chip=$(echo "$1" | cut -c 3-8 | tr KAB kab)
		pin=${1#* pin }
		sleep_for 2
		expect_reading "$(grep "^${pin%%:*}:" "$SIM/$chip/pins")" "$pin"
		;;
	'# Prints: '*) expect_reading "$(cat /tmp/work/output)" "${1#*: }" ;;
	'# Prints the same number three times.')
		expect_reading "$(uniq -c /tmp/work/output | sed 's/ *\(.\) [0-9]*$/\1/')" 3
		;;
	'# Connect sync.') write_to "$SIM/sync" 'separate 31469 60' && sleep_for 2 ;;
	'# Disconnect sync.') write_to "$SIM/sync" none && sleep_for 2 ;;
	'# Switch the 12 V off.') set_12v 0 ;;
	'# Switch the 12 V on.') set_12v 1 ;;
	"# Put 9 V on the KB2512's pin 25 for a moment.")
		write_to "$SIM/xray_input" 1
		write_to "$SIM/xray_input" 0
		;;
	'#'*) fail "this test does not know how to: $1" ;;
	*) eval "$1" >/tmp/work/output ;;
	esac
}

set_12v() {
	write_to "$SIM/kb2512/vcc" "$1"
	write_to "$SIM/ka2504/vcc" "$1"
	sleep_for 2
}

follow_section() {
	local line

	lines_under "$1" >/tmp/work/lines
	while read -r line; do
		follow "$line" </dev/null
	done </tmp/work/lines
}

# run_check TITLE [READING]: does the set-up and one check on a fresh board, and prints "passes" or
# "fails". With READING, the chip reads its data sheet the other way in that point. Anything but a
# wrong reading, such as a command that is refused, prints "is broken".
run_check() {
	local status

	rm -f /tmp/work/differs
	insmod /raster/raster-sim.ko
	write_to "$SIM/sync" none
	[ -z "${2:-}" ] || write_to "$SIM/other_reading/$2" 1
	load_drivers

	set +e
	(
		set -e
		follow_section 'The set-up'
		sleep_for 2
		lacks held rasterctl status
		follow_section "$1"
		has "$(cat /tmp/work/lines)" '^# (K|Prints)'
	) >&2
	status=$?
	set -e

	remove_board
	if [ "$status" = 0 ]; then
		echo passes
	elif [ -e /tmp/work/differs ]; then
		echo fails
	else
		echo is broken
	fi
}

test_every_check_passes_on_the_chips_that_the_drivers_assume() {
	local title

	check_titles >/tmp/work/titles
	is "$(wc -l </tmp/work/titles)" 13
	while read -r title; do
		is "$title $(run_check "$title" </dev/null)" "$title passes"
	done </tmp/work/titles
}

test_each_check_that_is_most_in_doubt_fails_on_the_other_chip() {
	local title reading

	check_titles | grep '(report)$' >/tmp/work/titles
	is "$(wc -l </tmp/work/titles)" 8
	while read -r title; do
		case $title in
		B+*) reading=b_plus_register ;;
		*X-ray*) reading=reset_bit ;;
		*refresh*) reading=refresh_bit ;;
		*'S and C'*) reading=correction_bit ;;
		*pincushion*) reading=pincushion_bit ;;
		*pairs*) reading=auto_increment ;;
		*offset*) reading=offset_bits ;;
		*rewrite*) reading=glitches ;;
		*) fail "no simulated chip contradicts: $title" ;;
		esac
		is "$title $(run_check "$title" "$reading" </dev/null)" "$title fails"
	done </tmp/work/titles
}
