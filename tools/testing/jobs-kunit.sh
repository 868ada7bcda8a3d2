# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The jobs that run the suites of kunit/. See job.sh.

# Turns the KTAP in a kernel's log into one result for each case, after the last
# messages before each of its failures. Other lines pass.
flatten_ktap() {
	mawk -W interactive '!sub(/^\[ *[0-9.]+\] /, "") { print; next }
		/^    # Subtest: / { suite = $NF }
		/^    ok .*# SKIP/ { next }
		/^    ok / { print "ok " suite "." $3 }
		/^    not ok / { print "not ok " suite "." $4 }
		/(faults injected|allocations failed|walked [0-9]+ states)/ { sub(/^ */, ""); print }
		/ FAILED at |timed out$/ {
			for (i = shown < NR - 10 ? NR - 10 : shown + 1; i < NR; i++)
				print "# " recent[i % 10]
			until = NR + 4
		}
		NR <= until { print "# " $0; shown = NR }
		{ recent[NR % 10] = $0 }'
}

# job_kunit KERNEL quick|slow [MODULE-PARAMETER...]: load the suites as a module, and run the chosen
# cases, which have that speed.
job_kunit() {
	local speed=$2 job='. /tests/kunit.sh' append=$NO_HARDENING
	local -A timeout=([quick]=2700 [slow]=14400)

	new_test_guest "$1"
	if [[ $speed != quick ]]; then
		append+=" kunit.filter=speed=slow log_buf_len=64M"
	else
		append+=" kunit.filter=speed>slow"
	fi

	if chosen | grep -x leaks.after_kunit >/dev/null; then
		job+=' && sh /tests/leaks.sh after_kunit'
	else
		append+=" kmemleak=off"
	fi

	# The results come after each line of this file. Quick cases go by whole suites.
	if [[ $speed == quick && -z ${TEST:-} ]]; then
		chosen kunit/ | cut -d. -f1 | uniq
	else
		chosen kunit/
	fi >"$GUEST/root/tests/chosen"

	guest_run --icount --timeout "${timeout[$speed]}" --append "$append" \
		"KUNIT_PARAMS='${*:3}'; $job" | flatten_ktap
}

# job_built_in: "make kunit", which builds the suites into a kernel and runs them all
job_built_in() {
	local status=0

	"$TOP/tools/vm/kunit.sh" || status=$?
	tr -d '\r' <"$BUILD/kunit/test.log" | flatten_ktap

	return "$status"
}
