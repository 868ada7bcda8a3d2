# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs test jobs side by side and counts their results.

# shellcheck source=tools/testing/jobs.sh
. "$TOP/tools/testing/jobs.sh"

RESULTS=$BUILD/test

# tally LOG STATUS: print "PASSED FAILED", and the failures to standard error.
# A test that was announced and did not report has failed, and so has a job
# that announced nothing or ended badly.
tally() {
	awk -v status="$2" '
		$1 == "expect" { expected[++count] = $2; next }
		$1 == "ok" { ok[$2] = 1; next }
		{ text = text "    " $0 "\n" }
		END {
			for (i = 1; i <= count; i++) {
				if (expected[i] in ok) {
					passed++
				} else {
					failed++
					text = text "FAILED: " expected[i] "\n"
				}
			}
			if (!failed && (status || !count))
				failed = 1
			if (failed)
				printf "%s", text >"/dev/stderr"
			print passed + 0, failed + 0
		}' "$1"
}

# run_job NAME KIND ARGUMENT...
run_job() {
	local JOB=$1 log=$RESULTS/$1.log start=$SECONDS status passed failed

	# In a condition, the job would run without errexit.
	set +e
	(
		set -e
		"job_$2" "${@:3}"
	) >"$log" 2>&1 </dev/null
	status=$?
	set -e

	tally "$log" "$status" >"$RESULTS/$JOB.count"
	read -r passed failed <"$RESULTS/$JOB.count"
	printf '%-28s %3d passed, %d failed  (%d s)\n' "$JOB" "$passed" "$failed" $((SECONDS - start))
}

# run_jobs JOB...: each is "NAME KIND ARGUMENT...". $ONLY, a pattern, picks names.
run_jobs() {
	local job names=() name passed=0 failed=0 p f

	mkdir -p "$RESULTS"
	for job; do
		name=${job%% *}
		[[ $name =~ ${ONLY:-.} ]] || continue
		names+=("$name")
		rm -f "$RESULTS/$name.count"

		while (($(jobs -rp | wc -l) >= $(nproc))); do
			wait -n || true
		done
		# shellcheck disable=SC2086 # one word for each argument
		run_job $job &
	done
	wait
	((${#names[@]})) || die "no job matches ONLY=$ONLY"

	for name in "${names[@]}"; do
		read -r p f <"$RESULTS/$name.count" || p=0 f=1
		passed=$((passed + p)) failed=$((failed + f))
	done

	echo "Logs are in build/test."
	echo "$passed passed, $failed failed"
	((failed == 0))
}
