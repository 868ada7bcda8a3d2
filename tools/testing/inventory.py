# SPDX-License-Identifier: GPL-2.0-only
"""Makes pytest collect the tests that are written in shell and C, once for each job that has them.

Whatever looks like a test is collected. If its job then does not run it, it fails.
"""

import re
from fnmatch import fnmatch
from pathlib import Path
from typing import Iterator, Optional

import pytest

from targets import TARGETS, Job

TOP = Path(__file__).parents[2]
ALL_JOBS = [job for jobs in TARGETS.values() for job in jobs]

SHELL_TEST = r"^[^#\n]*?\b(?:function\s+test_?(\w+)|test_?(\w+)\s*\(\s*\))"
C_TEST = r"^(?:\w[\w *]*\s\**)?test_(\w+)\s*\("
KUNIT_CASE = r"\b[A-Z_]*CASE[A-Z_]*\s*\(\s*(\w+)"


def source_index(job: Job, source: str) -> Optional[int]:
    """Returns the place of a file, or of a test that has none, among the job's sources."""
    return next((index for index, pattern in enumerate(job.sources)
                 if fnmatch(source, pattern.lstrip("+"))), None)


def jobs_of(source: str) -> list[Job]:
    jobs = [job for job in ALL_JOBS if source_index(job, source) is not None]
    if not jobs:
        raise pytest.Collector.CollectError(f"{source}: no job in targets.py runs its tests")
    return jobs


class ReportedTest(pytest.Item):
    """A test that its job runs. It passes if the job's output has the line "ok SUITE.NAME"."""

    def __init__(self, *, label: str, source: str, job: Job, is_slow: bool = False, **kwargs):
        super().__init__(name=f"{label}[{job.name}]", **kwargs)
        self.label, self.source, self.job, self.is_slow = label, source, job, is_slow
        self.add_marker(pytest.mark.xdist_group(job.name))

    def runtest(self) -> None:
        self.run.expect_ok(self.label)

    def reportinfo(self) -> tuple:
        return self.path, None, self.name


class SourceFile(pytest.File):
    """A file in shell or C."""

    def collect(self) -> Iterator[ReportedTest]:
        source = str(self.path.relative_to(TOP))
        if source.startswith("kunit/"):
            suite, pattern = self.path.name.removesuffix("-test.c"), KUNIT_CASE
        elif self.path.suffix == ".c":
            suite, pattern = self.path.parent.name, C_TEST
        else:
            suite, pattern = self.path.stem, SHELL_TEST

        names = []
        for match in re.finditer(pattern, self.path.read_text(), re.MULTILINE):
            name = match[match.lastindex]
            if name in names:
                raise self.CollectError(f"{source} already has a test called {name}")
            names.append(name)
            for job in jobs_of(source):
                yield ReportedTest.from_parent(self, label=f"{suite}.{name}", source=source,
                                               job=job, is_slow="SLOW" in match[0])


class TargetsFile(pytest.File):
    """targets.py, which names the tests that have no file. Each file that it names must exist."""

    def collect(self) -> Iterator[ReportedTest]:
        for job in ALL_JOBS:
            for source in (source.lstrip("+") for source in job.sources):
                if "/" not in source:
                    yield ReportedTest.from_parent(self, label=source, source=source, job=job)
                elif not any(TOP.glob(source)):
                    raise self.CollectError(f"{source} does not exist, but {job.name} names it")
