# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs test jobs side by side and counts their results. Each job has these files in $RESULTS:
#
#   JOB.tests   the announcements of the tests that it is to run
#   JOB.log     its output
#   JOB.count   how many passed, failed and were not run, once it has ended

# shellcheck source=tools/testing/jobs.sh
. "$TOP/tools/testing/jobs.sh"

RESULTS=$BUILD/test
PROGRESS_SECONDS=30

# count_results TESTS LOG STATUS: print "PASSED FAILED", and the failures to standard error.
# A test that was announced and did not report has failed, and so has one that reported
# without being announced, and a job that announced nothing or ended badly.
count_results() {
	awk -v status="$3" '
		FILENAME == ARGV[1] { names[++count] = $1; announced[$1] = 1; next }
		$1 == "ok" && $2 in announced { ok[$2] = 1; next }
		$1 == "ok" { failed++; text = text "FAILED: " $2 " ran, but was not announced\n"; next }
		$1 " " $2 == "not ok" { not_ok[$3] = 1; status = 1 }
		{ text = text "    " $0 "\n" }
		END {
			for (i = 1; i <= count; i++) {
				if (names[i] in ok && !(names[i] in not_ok)) {
					passed++
				} else {
					failed++
					text = text "FAILED: " names[i] "\n"
				}
			}
			if (!failed && (status || !count))
				failed = 1
			if (failed)
				printf "%s", text >"/dev/stderr"
			print passed + 0, failed + 0
		}' "$1" "$2"
}

# run_job NAME KIND ARGUMENT...: run one job, count its results, and print a line on them.
run_job() {
	local JOB=$1 prefix=$RESULTS/$1 start=$SECONDS status passed failed

	# In a condition, the job would run without errexit.
	set +e
	(
		set -e
		export PROGRESS_FD=3
		"job_$2" "${@:3}"
	) 3>&2 >"$prefix.log" 2>&1 </dev/null
	status=$?
	set -e

	# "make compat" also tries kernels that Debian's archive keeps only for a while.
	if [[ $status == "$NOT_IN_ARCHIVE" && $TARGET == compat ]]; then
		echo "0 0 $(wc -l <"$prefix.tests")" >"$prefix.count"
		printf '%-28s NOT RUN: %s\n' "$JOB" "$(sed -n 's/^error: \(.*\):$/\1/p' "$prefix.log")"
		return
	fi

	count_results "$prefix.tests" "$prefix.log" "$status" >"$prefix.count"
	read -r passed failed <"$prefix.count"
	printf '%-28s %3d passed, %d failed  (%d s)\n' "$JOB" "$passed" "$failed" $((SECONDS - start))
}

# show_progress TOTAL NAME...: say how far those of the started jobs are that have not ended.
show_progress() {
	local total=$1 name ended=0 running='' reported
	shift

	for name; do
		if [[ -e $RESULTS/$name.count ]]; then
			ended=$((ended + 1))
			continue
		fi
		# A guest's results reach the log only when it has ended.
		reported=$(grep -shE '^(not )?ok ' "$RESULTS/$name.log" "$BUILD/guest/$name/console.log" |
			tr -d '\r' | sort -u | wc -l || true)
		running+="; $name: $reported of $(wc -l <"$RESULTS/$name.tests") tests"
	done
	printf '    %d:%02d, %d of %d jobs done%s\n' $((SECONDS / 60)) $((SECONDS % 60)) "$ended" "$total" \
		"$running" >&2
}

# start_job JOB ALL-JOBS...: run a job in the background.
#
# The soak's guest checks reaction times by the host's clock, and sharing the cores equally with
# other jobs stalls it for longer than the safety checker allows. So where one of ALL-JOBS is a
# soak, the others get only the processor time that it leaves.
start_job() {
	local job kind kinds

	read -ra job <<<"$1"
	kind=${job[1]}
	kinds=$(printf '%s\n' "${@:2}" | cut -d' ' -f2)
	(
		if [[ $kind != soak ]] && grep -qx soak <<<"$kinds"; then
			chrt --idle --pid 0 "$BASHPID" ||
				echo "warning: ${job[0]} keeps its priority, and may make the soak fail" >&2
		fi
		run_job "${job[@]}"
	) &
}

# run_jobs JOB...: run them side by side, and fail unless a test passed and none failed. Each
# is "NAME KIND ARGUMENT...", and its NAME.tests has been written.
run_jobs() {
	local waiting=("$@") started=() name running report_at=$((SECONDS + PROGRESS_SECONDS))
	local passed=0 failed=0 not_run=0 job_passed job_failed job_not_run slots

	# One more than there are cores, since jobs often wait for a download or for each other
	slots=$(($(nproc) + 1))

	while running=$(jobs -rp | wc -l) && ((running || ${#waiting[@]})); do
		if ((${#waiting[@]} && running < slots)); then
			name=${waiting[0]%% *}
			started+=("$name")
			rm -f "$RESULTS/$name.count" "$BUILD/guest/$name/console.log"
			start_job "${waiting[0]}" "$@"
			waiting=("${waiting[@]:1}")
		elif ((SECONDS >= report_at)); then
			show_progress $# "${started[@]}"
			report_at=$((SECONDS + PROGRESS_SECONDS))
		else
			sleep 0.5
		fi
	done

	for name in "${started[@]}"; do
		read -r job_passed job_failed job_not_run <"$RESULTS/$name.count" ||
			job_passed=0 job_failed=1 job_not_run=0
		passed=$((passed + job_passed)) failed=$((failed + job_failed))
		not_run=$((not_run + ${job_not_run:-0}))
	done

	echo "Logs are in build/test."
	echo "$passed passed, $failed failed$( ((not_run == 0)) || echo ", $not_run not run")"
	((passed > 0 && failed == 0))
}
