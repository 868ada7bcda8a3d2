# SPDX-License-Identifier: GPL-2.0-only
"""Tests that the runner skips no test, and runs only those that TEST names.

Each test works on its own copy of the checkout.
"""

import os
import pathlib
import shutil
import subprocess

import pytest

TOP = pathlib.Path(__file__).parents[3]

# Stands in for run_jobs: prints each job's chosen tests.
LIST_ONLY = """
run_jobs() {
    for job; do
        sed "s/ .*//; s/^/${job%% *} /" "$RESULTS/${job%% *}.tests"
    done
}
"""


class Checkout:
    def __init__(self, folder):
        self.folder = folder
        for name in "tools/vm", "tools/testing", "kunit":
            shutil.copytree(TOP / name, folder / name)
        shutil.copy(TOP / "Makefile", folder)

    def append(self, path, text):
        with open(self.folder / path, "a") as file:
            file.write(text)

    def make(self, *args):
        environment = {"PATH": os.environ["PATH"], "RASTER_CACHE": self.folder / "cache"}
        return subprocess.run(["make", "-s", *args], cwd=self.folder, env=environment, text=True,
                              capture_output=True, timeout=300)

    def chosen(self, *args):
        """Returns "JOB SUITE.NAME" for each test that make would run, without running any."""
        self.append("tools/testing/runner.sh", LIST_ONLY)
        result = self.make(*args)
        assert result.returncode == 0, result.stderr
        return result.stdout.splitlines()

    def run_job(self, announced, commands):
        """Runs a job that announces those tests and runs those commands. Returns its summary."""
        self.append("tools/testing/targets.sh", f"""
            jobs_of_soak() {{ echo mine mine; }}
            announce_mine() {{ for name in {announced}; do echo "$name -"; done; }}
            job_mine() {{ {commands}; }}
        """)
        result = self.make("soak")
        summary = result.stdout.splitlines()[-1]
        assert (result.returncode == 0) == summary.endswith(" 0 failed")
        return summary


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_a_test_that_would_not_run_fails_the_run(checkout):
    unlisted, unrecognised = "no job in", "is not written as"
    cases = (
        ("tools/testing/guest/new.sh", "test_a() {\n\t:\n}\n", unlisted),
        ("tools/testing/host/new_test.py", "def test_b():\n    pass\n", unlisted),
        ("tools/testing/parser/new.c", "static void test_c(void)\n{\n}\n", unlisted),
        ("kunit/new_test.c", "\tKUNIT_CASE(d),\n", unlisted),
        ("tools/testing/guest/watch.sh", "test_e () {\n\t:\n}\n", unrecognised),
        ("tools/testing/guest/menu.sh", "test_f() { :; }\n", unrecognised),
        ("tools/testing/guest/tune.sh", "function test_g {\n\t:\n}\n", unrecognised),
        ("tools/testing/host/usage_test.py", "class TestH:\n    def test_h(self):\n", unrecognised),
        ("tools/testing/balance/balance-test.c", "static void\ntest_i(void)\n", unrecognised),
        ("kunit/sim-test.c", "\tKUNIT_CASE( j),\n", unrecognised),
        ("tools/testing/guest/white.sh", "test_k() {\n}\ntest_k() {\n}\n", "already has"),
    )
    for path, text, _ in cases:
        checkout.append(path, text)
    checkout.append("tools/testing/runner.sh", LIST_ONLY)

    result = checkout.make("test")
    assert result.returncode and not result.stdout
    findings = {line.split(":")[0]: line for line in result.stderr.splitlines()}
    for path, _, problem in cases:
        assert problem in findings[path]


def test_one_test_of_each_kind_can_be_chosen(checkout):
    """The soak and the search are jobs of make test-debug, which TEST finds all the same."""
    for job, name in (("kunit", "sim.ka2504_takes_pairs"),
                      ("rasterctl", "watch.idle_watch_sends_nothing"),
                      ("host", "usage.wrong_usage_exits_2"),
                      ("parser", "parser.saving_keeps_every_comment"),
                      ("balance", "balance.a_weak_or_dead_gun_is_named"),
                      ("soak", "soak.random_operations")):
        assert checkout.chosen("test", f"TEST={name}") == [f"{job} {name}"]

    name = "search.seeded_sequences"
    assert checkout.chosen("test", f"TEST={name}") in ([f"search-1 {name}"], [f"search-2 {name}"])


def test_a_suite_or_a_pattern_can_be_chosen(checkout):
    suite = checkout.chosen("test-debug", "TEST=sim")
    assert len(suite) > 1 and all(line.startswith("kunit-debug sim.") for line in suite)
    assert checkout.chosen("test-debug", "TEST=sim.*") == suite
    assert checkout.chosen("test", "TEST=*.v4l2_compliance", "ONLY=^tree") == [
        "tree controls.v4l2_compliance"]


def test_a_test_brings_along_those_whose_output_it_reads(checkout):
    tests = checkout.chosen("test", "TEST=guest_output.reports_have_their_keys")
    assert "rasterctl rasterctl.json_and_pictures_for_the_host" in tests
    assert tests[-1] == "rasterctl guest_output.reports_have_their_keys"


def test_a_name_that_matches_nothing_is_an_error(checkout):
    result = checkout.make("test", "TEST=sim.no_such_test")
    assert result.returncode and "no test matches TEST=sim.no_such_test" in result.stderr


def test_make_test_needs_no_debug_kernel_and_test_debug_repeats_its_quick_cases(checkout):
    def names(target, job):
        return {line.split()[1] for line in checkout.chosen(target, f"ONLY=^{job}$")}

    assert names("test-debug", "kunit-debug") == names("test", "kunit") | {"leaks.after_kunit"}
    assert not [line for line in checkout.chosen("test") if " leaks." in line or " soak." in line]


def test_only_a_job_that_reports_just_its_tests_passes(checkout):
    for announced, commands, summary in (
        ("a.x a.y", "echo ok a.x; echo ok a.y", "2 passed, 0 failed"),
        ("a.x a.y", "echo ok a.x", "1 passed, 1 failed"),
        ("a.x", "echo ok a.x; echo ok a.y", "1 passed, 1 failed"),
        ("a.x", "echo ok a.x; echo not ok a.y", "1 passed, 1 failed"),
        ("a.x", "echo ok a.x; echo not ok a.x", "0 passed, 1 failed"),
        ("a.x", "echo ok a.x; false; echo unreached", "1 passed, 1 failed"),
        ("", "true", "0 passed, 1 failed"),
    ):
        assert checkout.run_job(announced, commands) == summary, commands


def test_only_the_jobs_beside_a_soak_get_idle_priority(checkout):
    checkout.append("tools/testing/targets.sh", """
        jobs_of_soak() { echo other policy; echo timed soak; }
        announce_policy() { echo "a.x -"; }
        announce_soak() { announce_policy; }
        job_policy() { python3 -c 'import os; print(os.sched_getscheduler(0))'; echo ok a.x; }
        job_soak() { job_policy; }
    """)

    def policy(job):
        return int((checkout.folder / f"build/test/{job}.log").read_text().split()[0])

    unchanged = os.sched_getscheduler(0)
    assert checkout.make("soak").returncode == 0
    assert (policy("timed"), policy("other")) == (unchanged, os.SCHED_IDLE)
    assert checkout.make("soak", "ONLY=other").returncode == 0
    assert policy("other") == unchanged


def test_only_compat_takes_a_kernel_that_is_gone_for_not_run(checkout):
    gone = 'echo "error: no source has Linux 6.18:"; exit "$NOT_IN_ARCHIVE"'
    assert checkout.run_job("a.x a.y", gone) == "0 passed, 2 failed"

    checkout.append("tools/testing/targets.sh", """
        compat_jobs=$(jobs_of_compat)
        jobs_of_compat() { echo "$compat_jobs"; echo gone mine; echo there other; }
        announce_other() { echo "b.x -"; }
        job_other() { echo ok b.x; }
    """)
    result = checkout.make("compat", "ONLY=gone|there")
    assert result.returncode == 0 and "NOT RUN: no source has Linux 6.18\n" in result.stdout
    assert result.stdout.splitlines()[-1] == "1 passed, 0 failed, 2 not run"
    assert checkout.make("compat", "ONLY=gone").returncode != 0
