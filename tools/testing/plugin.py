# SPDX-License-Identifier: GPL-2.0-only
"""Has pytest choose the tests that $TARGET, $ONLY and $TEST name, and run each within its job.

A job's tests are one group for pytest-xdist, so they run in order and in one process.
"""

import os
import re
from fnmatch import fnmatch
from pathlib import Path
from typing import Iterator, Optional

import pytest

from inventory import TOP, ReportedTest, SourceFile, TargetsFile, jobs_of, source_index
from job_run import JobRun, say
from targets import TARGETS, Job

TARGET = os.environ["TARGET"]
TEST = os.environ.get("TEST")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> Optional[pytest.File]:
    if file_path.suffix in (".c", ".sh"):
        return SourceFile.from_parent(parent, path=file_path)
    if file_path.name == "targets.py":
        return TargetsFile.from_parent(parent, path=file_path)
    return None


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """Repeats a test in Python for each job that has it."""
    metafunc.parametrize("job", [
        pytest.param(job, id=job.name, marks=pytest.mark.xdist_group(job.name))
        for job in jobs_of(str(metafunc.definition.path.relative_to(TOP)))], indirect=True)


@pytest.fixture(autouse=True)
def job(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> None:
    """Gives a test in Python the environment that its job has set up."""
    for name, value in request.node.run.environment().items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(request.path.parent)


def choose_tests(job: Job, items: list) -> list:
    """Returns the job's tests that $TEST names, and the earlier ones that those need."""
    tests = job.narrow(sorted((item for item in items if item.job is job),
                              key=lambda item: source_index(job, item.source)))
    chosen = []
    for count, test in enumerate(tests, 1):
        if TEST and not fnmatch(test.label, TEST) and not fnmatch(test.label.split(".")[0], TEST):
            continue
        needs_earlier = job.sources[source_index(job, test.source)].startswith("+")
        chosen = tests[:count] if needs_earlier else [*chosen, test]

    return chosen


def choose_jobs(target: str, items: list) -> list[tuple[Job, list]]:
    jobs = [(job, choose_tests(job, items)) for job in TARGETS[target]
            if re.search(os.environ.get("ONLY", ""), job.name)]
    return [(job, tests) for job, tests in jobs if tests]


def pytest_collection_modifyitems(items: list) -> None:
    for item in items:
        if not isinstance(item, ReportedTest):
            item.job, item.source = item.callspec.params["job"], str(item.path.relative_to(TOP))
            item.label = f"{item.path.stem.removesuffix('_test')}.{item.originalname[5:]}"

    # A test that $TEST names runs even if only another target has it.
    targets = [TARGET, *TARGETS] if TEST else [TARGET]
    jobs = next(filter(None, (choose_jobs(target, items) for target in targets)), [])

    # A soak's guest checks reaction times by the host's clock, and sharing the cores equally would
    # stall it for longer than the safety checker allows. So the other jobs get what it leaves.
    soaks = [job for job, _ in jobs if job.command.startswith("soak ")]
    for job, tests in jobs:
        run = JobRun(job, tests, idle=bool(soaks) and job not in soaks)
        for test in tests:
            test.run = run

    items[:] = [test for _, tests in jobs for test in tests]


def pytest_collectreport(report: pytest.CollectReport) -> None:
    """Fails a file that skips itself as a whole."""
    if report.skipped:
        report.outcome, report.longrepr = "failed", f"{report.nodeid} is skipped"


def is_not_run(item: pytest.Item) -> bool:
    """Only "make compat" tries kernels that Debian's archive keeps just for a while."""
    return TARGET == "compat" and bool(item.run.missing_kernel())


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    item.run.start_once()
    if is_not_run(item):
        pytest.skip(item.run.missing_kernel())


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Iterator[None]:
    """Fails a test that is skipped, and counts its job's failures."""
    report = (yield).get_result()
    if report.skipped and not is_not_run(item):
        report.outcome, report.longrepr = "failed", f"{item.label} was skipped"
        vars(report).pop("wasxfail", None)
    item.run.failures += report.failed


@pytest.hookimpl(trylast=True)
def pytest_runtest_teardown(item: pytest.Item) -> None:
    if item is not item.run.tests[-1]:
        return
    if is_not_run(item):
        say(f"{item.job.name:28} NOT RUN: {item.run.missing_kernel()}")
    else:
        item.run.finish()


def pytest_report_teststatus(report: pytest.TestReport) -> Optional[tuple]:
    """Leaves out pytest's dots: each job prints a line."""
    if report.when == "call" or report.skipped:
        return report.outcome, "", report.outcome.upper()
    return None


def pytest_sessionfinish(session: pytest.Session) -> None:
    """Fails a run in which no job could run."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and "skipped" in reporter.stats and "passed" not in reporter.stats:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
