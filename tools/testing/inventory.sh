# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Finds the tests in the sources. Paths are relative to the checkout.

# announce FILE...: print "SUITE.NAME FILE" for each test, in the order in which they run.
announce() {
	local file suite pattern

	for file; do
		suite=${file##*/}
		case $file in
		kunit/*-test.c)
			suite=${suite%-test.c}
			pattern='\t[A-Z_]*CASE[A-Z_]*\((\w+)[,)].*'
			;;
		tools/testing/*.c)
			suite=$(basename "${file%/*}")
			pattern='static void test_(\w+)\(.*'
			;;
		*_test.py)
			suite=${suite%_test.py}
			pattern='def test_(\w+)\(.*'
			;;
		*.sh)
			suite=${suite%.sh}
			pattern='test_(\w+)\(\) \{'
			;;
		*) die "$file is no kind of test file" ;;
		esac
		sed -nE "s|^$pattern\$|$suite.\\1 $file|p" "$TOP/$file"
	done
}

# Prints "FILE:LINE:NAME" for all that looks like a test, however it is written and whatever
# its file is called.
find_tests() {
	local search=(grep -rnoP)

	cd "$TOP" || return
	"${search[@]}" --include='*.sh' \
		'^[^#]*?\b(function\s+test_?\K\w+|test_?\K\w+(?=\s*\(\s*\)))' tools/testing
	"${search[@]}" --include='*.py' '^\s*(async\s+)?def\s+test_?\K\w+' tools/testing
	"${search[@]}" --include='*.[ch]' '^(\w[\w *]*\s\**)?test_\K\w+(?=\s*\()' tools/testing
	"${search[@]}" --include='*.c' '\b[A-Z_]*CASE[A-Z_]*\s*\(\s*\K\w+' kunit
}

# check_inventory ANNOUNCED: fail if the sources have a test that would never run. ANNOUNCED
# is a file with the announcements of every job.
check_inventory() {
	(find_tests) | awk '
		NR == FNR {
			listed[$2] = 1
			announced[$2, substr($1, index($1, ".") + 1)] = 1
			next
		}
		{
			split($0, found, ":")
			if (!(found[1] in listed))
				problem = "no job in tools/testing/targets.sh runs a test of this file"
			else if (!((found[1], found[3]) in announced))
				problem = "the test is not written as announce() in inventory.sh expects"
			else if (seen[found[1], found[3]]++)
				problem = "the file already has a test of this name"
			else
				next
			print found[1] ":" found[2] ": " found[3] ": " problem
			failed = 1
		}
		END { exit failed }' "$1" - >&2 || die "these tests would be passed over"
}
