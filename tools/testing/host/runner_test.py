# SPDX-License-Identifier: GPL-2.0-only
"""Tests that the runner skips no test, and runs only those that TEST names.

Each test works on its own copy of the checkout.
"""

import os
import pathlib
import re
import shutil
import subprocess

import pytest

TOP = pathlib.Path(__file__).parents[3]


class Checkout:
    def __init__(self, folder):
        self.folder = folder
        for name in "tools/vm", "tools/testing", "kunit", "Documentation":
            shutil.copytree(TOP / name, folder / name)
        shutil.copy(TOP / "Makefile", folder)

    def append(self, path, text):
        with open(self.folder / path, "a") as file:
            file.write(text)

    def make(self, *args, options="-n1"):
        environment = {"PATH": os.environ["PATH"], "RASTER_CACHE": self.folder / "cache",
                       "PYTEST_ADDOPTS": options}
        return subprocess.run(["make", "-s", *args], cwd=self.folder, env=environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300)

    def chosen(self, *args):
        """Returns "JOB SUITE.NAME" for each test that make would run, without running any."""
        result = self.make(*args, options="--collect-only")
        assert result.returncode == 0, result.stdout
        return [f"{job} {suite + '.' if suite else ''}{name}" for suite, name, job in re.findall(
            r"(?:(\w+)_test\.py::test_|::)(\S+)\[(.*)\]$", result.stdout, re.MULTILINE)]

    def add_jobs(self, target, *jobs):
        """Replaces the target's jobs. Each is a name, a kind, its sources and its commands."""
        script = self.folder / "tools/testing/job.sh"
        functions, last_line = script.read_text().rstrip().rsplit("\n", 1)
        self.append("tools/testing/targets.py", f"""
TARGETS[str(len(TARGETS))] = TARGETS["{target}"]
TARGETS["{target}"] = [Job(name, kind + " 1", sources.split()) for name, kind, sources, _ in {jobs}]
""")
        script.write_text("\n".join([
            functions, *(f"job_{kind}() {{ {commands}; }}" for _, kind, _, commands in jobs),
            last_line]))

    def outcomes(self, *args):
        """Runs make, which must succeed only if all is well. Returns pytest's counts."""
        result = self.make(*args)
        counts = re.findall(r"^(\d+ \w+.*) in [\d.]+s", result.stdout, re.MULTILINE)[-1]
        assert (result.returncode == 0) == bool(re.fullmatch(r"\d+ passed(, \d+ skipped)?", counts))
        return counts


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_a_test_that_no_job_has_fails_the_run(checkout):
    cases = (
        ("tools/testing/guest/new.sh", "test_a() {\n\t:\n}\n", ": no job in"),
        ("tools/testing/host/new.py", "def test_b():\n    pass\n", ": no job in"),
        ("tools/testing/parser/new.c", "static void test_c(void)\n{\n}\n", ": no job in"),
        ("kunit/new_test.c", "\tKUNIT_CASE(d),\n", ": no job in"),
        ("tools/testing/guest/white.sh", "test_k() {\n}\ntest_k() {\n}\n", " already has"),
    )
    for path, text, _ in cases:
        checkout.append(path, text)

    result = checkout.make("test", options="--collect-only")
    assert result.returncode
    for path, _, problem in cases:
        assert path + problem in result.stdout


def test_a_test_is_found_however_it_is_written(checkout):
    for path, text in (
        ("tools/testing/guest/watch.sh", "test_new_e () {\n\t:\n}\n"),
        ("tools/testing/guest/menu.sh", "test_new_f() { :; }\n"),
        ("tools/testing/guest/tune.sh", "function test_new_g {\n\t:\n}\n"),
        ("tools/testing/balance/balance-test.c", "void\ntest_new_i(void)\n"),
        ("kunit/sim-test.c", "\tKUNIT_CASE( new_j),\n"),
    ):
        checkout.append(path, text)

    assert sorted(checkout.chosen("test", "TEST=*.new_?")) == [
        "balance balance.new_i", "kunit sim.new_j", "menu menu.new_f", "rasterctl tune.new_g",
        "rasterctl watch.new_e"]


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
    assert result.returncode and "no test matches TEST=sim.no_such_test" in result.stdout


def test_make_test_needs_no_debug_kernel_and_test_debug_repeats_its_quick_cases(checkout):
    def names(lines, job):
        return {line.split()[1] for line in lines if line.split()[0] == job}

    plain, debug = checkout.chosen("test"), checkout.chosen("test-debug")
    assert names(debug, "kunit-debug") == names(plain, "kunit") | {"leaks.after_kunit"}
    assert not [line for line in plain if " leaks." in line or " soak." in line]


def test_only_a_job_that_reports_just_its_tests_passes(checkout):
    checkout.append("tools/testing/host/skip_test.py",
                    "import pytest\ndef test_x(): pytest.skip()\ndef test_y(): pytest.xfail()\n")
    checkout.add_jobs(
        "soak",
        ("good", "a", "a.x a.y", "echo ok a.x; echo ok a.y"),
        ("silent", "b", "a.x a.y", "echo ok a.x"),
        ("unknown", "c", "a.x", "echo ok a.x; echo ok a.y"),
        ("unknown-fails", "d", "a.x", "echo ok a.x; echo not ok a.y"),
        ("both", "e", "a.x", "echo ok a.x; echo not ok a.x"),
        ("status", "f", "a.x", "echo ok a.x; false; echo unreached"),
        ("skips", "g", "tools/testing/host/skip_test.py", "hand_over_to_pytest"),
        ("no-set-up", "h", "tools/testing/host/skip_test.py", "true"))

    result = checkout.make("soak")
    faults = re.findall(r"^(?:FAILED|ERROR) \S+::(\S+?\])", result.stdout, re.MULTILINE)
    assert result.returncode and sorted(faults) == [
        "a.x[both]", "a.x[status]", "a.x[unknown-fails]", "a.x[unknown]", "a.y[silent]",
        "test_x[no-set-up]", "test_x[skips]", "test_y[no-set-up]", "test_y[skips]"]
    assert checkout.outcomes("soak", "ONLY=good") == "2 passed"


def test_a_job_without_tests_fails_the_run(checkout):
    checkout.add_jobs("soak", ("good", "a", "a.x", "echo ok a.x"),
                      ("typo", "b", "tools/testing/guest/no-such-suite.sh", "true"))
    result = checkout.make("soak")
    assert result.returncode and "no-such-suite.sh does not exist" in result.stdout


def test_only_the_jobs_beside_a_soak_get_idle_priority(checkout):
    commands = "python3 -c 'import os; print(os.sched_getscheduler(0))'; echo ok a.x"
    checkout.add_jobs("soak", ("other", "policy", "a.x", commands),
                      ("timed", "soak", "a.x", commands))

    def policy(job):
        return int((checkout.folder / f"build/test/{job}.log").read_text().split()[0])

    unchanged = os.sched_getscheduler(0)
    assert checkout.outcomes("soak") == "2 passed"
    assert (policy("timed"), policy("other")) == (unchanged, os.SCHED_IDLE)
    assert checkout.outcomes("soak", "ONLY=other") == "1 passed"
    assert policy("other") == unchanged


def test_only_compat_takes_a_kernel_that_is_gone_for_not_run(checkout):
    gone = ("gone", "a", "a.x a.y",
            'echo "error: no source has Linux 6.18:"; exit "$NOT_IN_ARCHIVE"')
    checkout.add_jobs("soak", gone)
    assert checkout.outcomes("soak") == "2 failed"

    checkout.add_jobs("compat", ("also-gone", *gone[1:]), ("there", "b", "b.x", "echo ok b.x"))
    result = checkout.make("compat")
    assert result.returncode == 0 and "NOT RUN: no source has Linux 6.18\n" in result.stdout
    assert "1 passed, 2 skipped" in result.stdout
    assert checkout.outcomes("compat", "ONLY=gone") == "2 skipped"
