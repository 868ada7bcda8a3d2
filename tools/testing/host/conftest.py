# SPDX-License-Identifier: GPL-2.0-only
"""The tests' fixtures. "tool" runs the rasterctl that $RASTERCTL names, built with sanitizers."""

import os
import subprocess

import pytest

from archive import gpg, host  # noqa: F401 (fixtures)


class Tool:
    """Runs rasterctl in a temporary folder."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, *args, text=True):
        """Runs rasterctl, and returns the finished process.

        Fails on a crash or a sanitizer's finding, whatever the test goes on to look at.
        """
        result = subprocess.run([os.environ["RASTERCTL"], *map(str, args)], cwd=self.folder,
                                stdin=subprocess.DEVNULL, capture_output=True,
                                errors="replace" if text else None, timeout=60)
        assert result.returncode in (0, 1, 2), result.stderr
        return result

    def ok(self, *args):
        """Runs rasterctl, which must succeed, and returns its output."""
        result = self.run(*args)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def file(self, contents):
        """Writes the contents to test.ini, and returns that name."""
        data = contents.encode() if isinstance(contents, str) else contents
        (self.folder / "test.ini").write_bytes(data)
        return "test.ini"


@pytest.fixture
def tool(tmp_path):
    return Tool(tmp_path)
