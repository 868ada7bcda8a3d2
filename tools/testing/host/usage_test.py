# SPDX-License-Identifier: GPL-2.0-only
"""Tests the command line, and that the man page and the completion keep up with it."""

import os
import pathlib
import re
import subprocess

SOURCE = pathlib.Path(__file__).parents[2] / "rasterctl"


def commands(tool):
    """Returns the commands that --help lists."""
    found = re.findall(r"^  ([a-z]+)  ", tool.ok("--help"), re.MULTILINE)
    assert len(found) >= 16
    return found


def complete(*words):
    """Returns what the bash completion offers for the last word."""
    script = (f". {SOURCE}/rasterctl.bash; COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); "
              "_rasterctl; echo ${COMPREPLY[*]}")
    return subprocess.run(["bash", "-c", script, "-", *words], check=True, text=True,
                          capture_output=True).stdout.split()


def test_wrong_usage_exits_2(tool):
    for args in ("", "frobnicate", "--frobnicate", "check", "check a b", "set", "preview",
                 "list --service", "white warm", "white 100", "pattern plaid", "get --device",
                 "tune"):
        result = tool.run(*args.split())
        assert result.returncode == 2 and result.stderr.startswith("rasterctl: "), args


def test_every_command_has_help_a_manual_and_completion(tool):
    manual = (SOURCE / "rasterctl.1.rst").read_text()
    for command in commands(tool):
        text = tool.ok(command, "--help")
        assert f"Example:\n  rasterctl {command}" in text
        assert f"\n``{command}" in manual
        assert command in complete("rasterctl", command[:2])
        for option in re.findall(r"--[a-z-]+", text):
            assert option in manual
            assert option in complete("rasterctl", command, "--")


def test_a_build_without_the_menus_libraries_has_all_else(tool, monkeypatch):
    everything = commands(tool)
    tool.ok("preview", "--profile", tool.file("[add8502]"), "-o", "labels.png")

    monkeypatch.setenv("RASTERCTL", os.environ["RASTERCTL_PLAIN"])
    libraries = subprocess.check_output(["ldd", os.environ["RASTERCTL"]], text=True)
    assert "libdrm" in libraries and not re.search("freetype|evdev", libraries)
    assert commands(tool) == everything
    assert "without the menu" in tool.run("menu").stderr

    result = tool.run("preview", "--profile", "test.ini", "-o", "plain.png")
    assert result.returncode == 0 and "no labels" in result.stderr
    assert (tool.folder / "plain.png").read_bytes() != (tool.folder / "labels.png").read_bytes()
