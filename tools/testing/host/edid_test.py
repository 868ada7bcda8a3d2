# SPDX-License-Identifier: GPL-2.0-only
"""import --edid, against the real edid-decode."""

import json
import re
import subprocess

from captures import KB2512, table, text


def edid(frame, line, flags=0, revision=3, slot=1):
    block = bytearray(b"\0" + b"\xff" * 6 + b"\0" + bytes(120))
    block[0x08:0x0a] = b"\x48\x33"
    block[0x12:0x14] = 1, revision
    if slot is not None:
        at = 0x36 + 18 * slot
        block[at:at + 18] = bytes([0, 0, 0, 0xfd, flags, *frame, *line, 11, 0]) + b"\n      "
    block[127] = -sum(block) % 256
    return bytes(block)


def run(tool, contents):
    (tool.folder / "edid").write_bytes(contents.encode() if isinstance(contents, str) else contents)
    capture = tool.file(text(table([(KB2512, [0x05, 0xc9])])))
    return json.loads(tool.run("import", "--json", capture, "--edid", "edid").stdout)


def output(*command, contents):
    return subprocess.run(command, input=contents, capture_output=True).stdout.decode()


def test_limits_are_those_of_edid_decode(tool):
    for block in (edid((50, 160), (30, 71)), edid((48, 120), (30, 94), revision=1, slot=3),
                  edid((47, 65), (15, 16), slot=0), edid((50, 45), (30, 130), 2, revision=4),
                  edid((50, 160), (30, 70), 2)):
        found = re.search(r"(\d+)-(\d+) Hz V, (\d+)-(\d+) kHz H",
                          output("edid-decode", contents=block))
        frame_min, frame_max, line_min, line_max = map(int, found.groups())
        assert run(tool, block)["config"]["raster-chassis"] == (
            f"dtparam=line_min={line_min}000,line_max={line_max}000,"
            f"frame_min={frame_min},frame_max={frame_max}")


def test_hex_as_programs_print_it(tool):
    block = edid((50, 160), (30, 71))
    lines = [block[at:at + 16] for at in range(0, 128, 16)]
    for contents in (
        block + bytes(128), block.hex(), output("edid-decode", contents=block),
        output("edid-decode", "-o", "carray", "-", "-", contents=block),
        output("od", "-Ax", "-tx1z", "-v", contents=block),
        "".join(f"{16 * i:08x}: {line.hex(' ', 2)}  cafe00..\n" for i, line in enumerate(lines)),
        "\tEDID: \r\n" + "".join(f"\t\t{line.hex().upper()}\r\n" for line in lines),
        block.hex(" ").encode("utf-16"),
    ):
        assert run(tool, contents).get("limits") == {
            "line_min": 30000, "line_max": 71000, "frame_min": 50, "frame_max": 160}, contents


def test_a_bad_edid_gives_no_limits(tool):
    block = edid((50, 160), (30, 71))
    for contents, cause in ((block[:100], "ends after 100"), (b"hello", "not an EDID"),
                            (block.replace(b"\x47", b"\x57"), "checksum"),
                            (edid((50, 160), (30, 71), slot=None), "no range descriptor"),
                            (edid((50, 160), (71, 30)), "no range of a CRT")):
        report = run(tool, contents)
        assert cause in report["error"] and "controls" not in report


def test_a_monitor_that_cannot_show_the_first_mode_gets_a_warning(tool):
    assert "first video mode" in run(tool, edid((47, 65), (15, 16)))["notes"][-1]
    assert "first video mode" not in run(tool, edid((50, 160), (30, 71)))["notes"][-1]
