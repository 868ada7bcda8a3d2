# SPDX-License-Identifier: GPL-2.0-only
"""Tests the sections of profile format version 2, through 'rasterctl check'."""

import json
import pathlib

SAMPLE = pathlib.Path(__file__).with_name("version-2.ini")


def canonical_header(tool, text):
    """Returns the section header [text] as rasterctl prints it."""
    return tool.ok("check", tool.file(f"[{text}]\n")).splitlines()[2]


def test_the_sample_is_canonical(tool):
    assert tool.ok("check", SAMPLE) == SAMPLE.read_text()

    sections = json.loads(tool.ok("--json", "check", SAMPLE))["sections"]
    assert sections[3]["signal"] == "15.734kHz 263lines -h -v" and sections[3]["mode"] is None
    assert sections[6]["preset"] == "../Mr. Do! [a] #2; 100%"


def test_signals_as_people_type_them(tool):
    for text in ("31.47kHz 525lines -h -v", "31,47 KHz, 525 lines, -V -H", "31470Hz 525Lines -h-v",
                 "31.470 kHz 524.5 lines -hsync -vsync"):
        assert canonical_header(tool, f"kb2512 {text}") == "[kb2512 31.47kHz 525lines -h -v]"

    # The label of switchres has both rates in it, and stays a mode.
    assert canonical_header(tool, "kb2512 640x480_60 31.469KHz 59.94Hz") == "[kb2512 640x480@60]"


def test_half_a_signal_is_refused_with_an_example(tool):
    for text in ("31.47kHz", "31.47kHz 525lines", "31.47kHz 525lines -h", "31.47 525lines -h -v",
                 "31.47kHz 525lines -h +h", "0kHz 525lines -h -v", "31.47kHz 0lines -h -v",
                 "31470kHz 525lines -h -v", "31.47kHz 525lines -h -v 60Hz"):
        result = tool.run("check", tool.file(f"[kb2512 {text}]\n"))
        assert result.returncode == 1, text
        assert "test.ini:1:" in result.stderr and "31.47kHz 525lines -h -v" in result.stderr


def test_a_preset_has_one_line_of_text_for_a_name(tool):
    assert canonical_header(tool, 'ka2504 PRESET  "Street   Fighter"') == (
        "[ka2504 preset Street Fighter]")
    assert canonical_header(tool, "ka2504 preset 640x480@60") == "[ka2504 preset 640x480@60]"
    assert canonical_header(tool, "ka2504 preset " + "%23" * 127) == (
        f"[ka2504 preset {'%23' * 127}]")

    for name in ("", '""', "a%0Ab", "a\x1b[2J", "x" * 128):
        result = tool.run("check", tool.file(f"[ka2504 preset {name}]\n"))
        assert result.returncode == 1 and "name" in result.stderr, name
