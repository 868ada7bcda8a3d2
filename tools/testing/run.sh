#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# run.sh TARGET: runs the tests of that make target. $ONLY, a regular expression, chooses
# among its jobs. $TEST chooses among their tests: SUITE.NAME or SUITE, with * for any text.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tools/testing/runner.sh
. "$TOP/tools/testing/runner.sh"
# shellcheck source=tools/testing/targets.sh
. "$TOP/tools/testing/targets.sh"

TARGET=$1

# job_tests JOB: print "SUITE.NAME FILE" for each test of a line of targets.sh. Such a line is
# the test's announcement: a test that is announced and does not report has failed.
job_tests() {
	local words

	read -ra words <<<"$1"
	"announce_${words[1]}" "${words[@]:2}"
}

# Prints the announcements of every job of every target.
all_tests() {
	local target job

	for target in "${TARGETS[@]}"; do
		"jobs_of_$target"
	done | while read -r job; do
		job_tests "$job"
	done
}

# Passes on the announcements that $TEST matches. One that is marked "after" needs what
# the job's earlier tests leave behind, and so brings those along.
filter_tests() {
	local line name earlier=''

	while read -r line; do
		name=${line%% *}
		# shellcheck disable=SC2053 # TEST is a pattern
		if [[ $name != ${TEST:-*} && ${name%%.*} != ${TEST:-*} ]]; then
			earlier+=$line$'\n'
		elif [[ $line == *' after' ]]; then
			echo "$earlier$line"
			earlier=''
		else
			echo "$line"
		fi
	done
}

# choose_jobs TARGET: add those of its jobs that have a chosen test to the array "chosen_jobs".
choose_jobs() {
	local job name tests

	while read -r job; do
		name=${job%% *}
		[[ $name =~ ${ONLY:-.} ]] || continue
		tests=$(job_tests "$job" | filter_tests)
		# Without TEST, a job that has no tests runs, and fails for that.
		[[ $tests || -z ${TEST:-} ]] || continue
		printf '%s\n' "$tests" | sed '/^$/d' >"$RESULTS/$name.tests"
		chosen_jobs+=("$job")
	done < <("jobs_of_$1")
}

mkdir -p "$RESULTS"
all_tests | sort -u >"$RESULTS/announced"
check_inventory "$RESULTS/announced"

chosen_jobs=()
choose_jobs "$TARGET"
for target in "${TARGETS[@]}"; do
	[[ ${TEST:-} && ${#chosen_jobs[@]} == 0 ]] || break
	choose_jobs "$target"
	((${#chosen_jobs[@]} == 0)) || say "Running TEST=$TEST as 'make $target' does"
done

if ((${#chosen_jobs[@]} == 0)); then
	[[ ${TEST:-} ]] || die "no job matches ONLY=$ONLY"
	die "no test matches TEST=$TEST${ONLY:+ in the jobs ONLY=$ONLY}; build/test/announced lists the names"
fi

run_jobs "${chosen_jobs[@]}"
