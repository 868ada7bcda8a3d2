# SPDX-License-Identifier: GPL-2.0-only
"""Runs one job through job.sh, and reads its results. Its files in build/test are:

NAME.tests   "SUITE.NAME SOURCE" for each test that it is to run
NAME.log     its output
NAME.env     the environment that it has left for its tests in Python
"""

import os
import re
import subprocess
import time

import pytest

from inventory import TOP
from targets import Job

RESULTS = TOP / "build/test"
RESULT_LINE = re.compile(r"^(ok|not ok) (\S+\.\S+)", re.MULTILINE)
PROGRESS_SECONDS = 60
NOT_IN_ARCHIVE = 76  # as in tools/vm/lib.sh


def say(text: str) -> None:
    os.write(2, f"{text}\n".encode())


class JobRun:
    """A job and its chosen tests. It runs when the first of them is set up."""

    def __init__(self, job: Job, tests: list, idle: bool):
        self.job, self.tests, self.idle = job, tests, idle
        self.log_path = RESULTS / f"{job.name}.log"
        self.env_path = RESULTS / f"{job.name}.env"
        self.status = None
        self.failures = 0

    def start_once(self) -> None:
        if self.status is not None:
            return

        self.began = time.monotonic()
        RESULTS.mkdir(parents=True, exist_ok=True)
        self.env_path.unlink(missing_ok=True)
        (RESULTS / f"{self.job.name}.tests").write_text(
            "".join(f"{test.label} {test.source}\n" for test in self.tests))
        self.status = self.run_script()
        self.log = self.log_path.read_text(errors="replace")

    def run_script(self) -> int:
        command = [TOP / "tools/testing/job.sh", self.job.name, *self.job.command.split()]
        console = TOP / "build/guest" / self.job.name / "console.log"
        console.unlink(missing_ok=True)

        with open(self.log_path, "w") as log, open(os.dup(2)) as progress:
            script = subprocess.Popen(
                ["chrt", "--idle", "0"] * self.idle + command, stdin=subprocess.DEVNULL,
                stdout=log, stderr=log, pass_fds=[progress.fileno()],
                env=os.environ | {"PROGRESS_FD": str(progress.fileno())})

        while True:
            try:
                return script.wait(PROGRESS_SECONDS)
            except subprocess.TimeoutExpired:
                # A guest's results may reach the log only when it has ended.
                text = "".join(path.read_text(errors="replace")
                               for path in (self.log_path, console) if path.exists())
                say(f"    {self.job.name}: {len(set(RESULT_LINE.findall(text)))} of "
                    f"{len(self.tests)} tests after {time.monotonic() - self.began:.0f} s")

    def fail(self, message: str, output: str) -> None:
        """Fails the present test, and shows the last lines of that output."""
        lines = output.strip().splitlines()[-60:]
        pytest.fail("\n".join([*lines, f"{message}; see {self.log_path.relative_to(TOP)}"]),
                    pytrace=False)

    def expect_ok(self, label: str) -> None:
        """Fails unless the job has reported this test as passed, and never as failed."""
        passed, end = False, 0
        for line in RESULT_LINE.finditer(self.log):
            if line.groups() == ("not ok", label):
                self.fail(f"{label} failed", self.log[end:line.start()])
            passed |= line[2] == label
            end = line.end()

        if not passed:
            self.fail(f"{label} reported no result", self.log[end:])

    def environment(self) -> dict[str, str]:
        """Returns the environment for the job's tests in Python."""
        if not self.env_path.exists():
            self.fail("the job did not get as far as its tests in Python", self.log)
        return dict(entry.split("=", 1) for entry in self.env_path.read_text().split("\0")[:-1])

    def missing_kernel(self) -> str:
        """Returns the job's message if Debian's archive no longer has its kernel, or else ""."""
        found = re.search(r"^error: (.*):$", self.log, re.MULTILINE)
        return found[1] if found and self.status == NOT_IN_ARCHIVE else ""

    def finish(self) -> None:
        """Prints the job's line. Fails if it ran an unknown test, or ended badly unnoticed."""
        say(f"{self.job.name:28} {len(self.tests) - self.failures:3} passed, {self.failures} failed"
            f"  ({time.monotonic() - self.began:.0f} s)")

        chosen = {test.label for test in self.tests}
        for _, label in RESULT_LINE.findall(self.log):
            if label not in chosen:
                self.fail(f"{label} ran, but pytest had not collected it", "")
        if self.status and not self.failures:
            self.fail(f"the job ended with status {self.status}", self.log)
