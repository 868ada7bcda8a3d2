# SPDX-License-Identifier: GPL-2.0-only
"""Tests rasterctl import --edid, against the real edid-decode."""

import json
import re
import subprocess

from captures import KB2512, csv_text, data_table


def make_edid(frame, line, flags=0, revision=3, slot=1):
    """Returns an EDID base block with a range limits descriptor (tag 0xfd).

    frame is in Hz and line in kHz, each as (lowest, highest). slot is the descriptor's place among
    the four, or None to leave it out.
    """
    block = bytearray(b"\0" + b"\xff" * 6 + b"\0" + bytes(120))
    block[0x08:0x0a] = b"\x48\x33"
    block[0x12:0x14] = 1, revision
    if slot is not None:
        at = 0x36 + 18 * slot
        block[at:at + 18] = bytes([0, 0, 0, 0xfd, flags, *frame, *line, 11, 0]) + b"\n      "
    block[127] = -sum(block) % 256
    return bytes(block)


def run_import(tool, contents):
    """Imports a short capture with this EDID file, and returns the JSON report."""
    (tool.folder / "edid").write_bytes(contents.encode() if isinstance(contents, str) else contents)
    capture = tool.file(csv_text(data_table([(KB2512, [0x05, 0xc9])])))
    return json.loads(tool.run("import", "--json", capture, "--edid", "edid").stdout)


def output_of(*command, contents):
    return subprocess.run(command, input=contents, capture_output=True).stdout.decode()


def test_limits_are_those_of_edid_decode(tool):
    for block in (make_edid((50, 160), (30, 71)),
                  make_edid((48, 120), (30, 94), revision=1, slot=3),
                  make_edid((47, 65), (15, 16), slot=0),
                  make_edid((50, 45), (30, 130), 2, revision=4),
                  make_edid((50, 160), (30, 70), 2)):
        found = re.search(r"(\d+)-(\d+) Hz V, (\d+)-(\d+) kHz H",
                          output_of("edid-decode", contents=block))
        frame_min, frame_max, line_min, line_max = map(int, found.groups())
        assert run_import(tool, block)["config"]["raster-chassis"] == (
            f"dtparam=line_min={line_min}000,line_max={line_max}000,"
            f"frame_min={frame_min},frame_max={frame_max}")


def with_name(block, name):
    """Returns the block with a product name descriptor (tag 0xfc).

    The name's bytes start a line of a hex dump, and so begin its text column.
    """
    block = bytearray(block)
    block[0x6c:0x7e] = b"\0\0\0\xfc" + name.ljust(14)
    block[127] = -sum(block[:127]) % 256
    return bytes(block)


def hex_dump(block, form, width=16):
    """Returns a hex dump of the block.

    form makes each line from its offset, its bytes and its text column.
    """
    lines = [(at, block[at:at + width]) for at in range(0, len(block), width)]
    return "".join(form(at, line, re.sub(b"[^ -~]", b".", line).decode()) + "\n"
                   for at, line in lines)


def test_hex_as_programs_print_it(tool):
    block = with_name(make_edid((50, 160), (30, 71)), b"17 ab cd")
    fields = [("header", 8), ("serial number", 10), ("version", 2), ("basic params", 5),
              ("chroma info", 10), ("established", 3), ("standard", 16),
              *((f"descriptor {n}", 18) for n in range(1, 5)), ("extensions", 1), ("checksum", 1)]
    rest = iter(block)
    old_edid_decode = "Extracted contents:\n" + "".join(
        f"{name + ':':17}{bytes(next(rest) for _ in range(size)).hex(' ')}\n"
        for name, size in fields) + "\nManufacturer: 12 34 Model 0\n"

    for contents in (
        block + bytes(128), block.hex(), block.hex(":"), block.hex("-").upper(), old_edid_decode,
        block.hex(" ").encode("utf-16"), "".join(f"{byte:#x},\n" for byte in block),
        output_of("edid-decode", contents=block),
        output_of("edid-decode", "-o", "carray", "-", "-", contents=block),
        *(output_of("od", *options.split(), contents=block)
          for options in ("-Ax -tx1z -v", "-Ax -tx1z", "-tx1", "-Ad -tx1 -w8", "-x", "-tx4")),
        hex_dump(block, lambda at, line, text: f"{at:08x}: {line.hex(' ', 2)}  {text}"),
        hex_dump(block, lambda at, line, text: f"{at:08x}  {line[:8].hex(' ')}  {line[8:].hex(' ')}"
                 f"  |{text}|"),
        hex_dump(block, lambda at, line, text: f"{at:02x} {line.hex(' ')} {text}"),
        hex_dump(block, lambda at, line, text: f"{at:03d} | {line.hex(' ').upper()}", 10),
        "     " + "  ".join("0123456789abcdef") + "    0123456789abcdef\n"
        + hex_dump(block, lambda at, line, text: f"{at:02x}: {line.hex(' ')}    {text}"),
        "\tEDID: \r\n" + hex_dump(block, lambda at, line, text: f"\t\t{line.hex().upper()}\r"),
        hex_dump(block, lambda at, line, text: f"[    20.{at:03d}] (II) RADEON(0): \t{line.hex()}"),
        hex_dump(block,
                 lambda at, line, text: f"Dec 24 10:11:12 pi kernel: [00] GOOD {line.hex(' ')}"),
        f'"EDID"=hex:{block[:22].hex(",")},\\\n'
        + hex_dump(block[22:], lambda at, line, text: f"  {line.hex(',')},\\", 25),
        f'| "IODisplayEDID" = <{block.hex()}>',
    ):
        assert run_import(tool, contents).get("limits") == {
            "line_min": 30000, "line_max": 71000, "frame_min": 50, "frame_max": 160}, contents


def display(name, line_max, digital=False):
    block = bytearray(make_edid((50, 120), (30, line_max)))
    block[0x14] = 0x80 if digital else 0x08
    return with_name(block, b"\0" + name + b"\n")


def dumps_of(*blocks):
    """Yields files in which a PC lists those monitors' EDIDs."""
    joined = b"".join(blocks)
    yield joined
    yield joined.hex()
    yield "".join(f"DP-{n} connected 640x480+0+0 (0x46)\n\tIdentifier: 0x42\n\tEDID: \n"
                  + hex_dump(block, lambda at, line, text: f"\t\t{line.hex()}")
                  + "\tnon-desktop: 0 \n" for n, block in enumerate(blocks))
    yield hex_dump(joined, lambda at, line, text: line.hex(), 30)
    yield "".join(output_of("edid-decode", contents=block) for block in blocks)
    yield output_of("od", "-Ax", "-tx1z", contents=joined)
    yield "".join(output_of("od", "-x", contents=block) for block in blocks)
    yield output_of("od", "-x", contents=blocks[0]) + b"".join(blocks[1:]).hex(":")


def test_the_limits_are_those_of_the_one_analog_display(tool):
    lcd, crt = display(b"LCD 144", 160, digital=True) + bytes(128), display(b"CRT 15", 54)
    for blocks in (lcd, crt), (crt, lcd), (lcd, crt, lcd, crt):
        for contents in dumps_of(*blocks):
            report = run_import(tool, contents)
            assert (report.get("edid_name"), report["limits"]["line_max"]) == (
                "CRT 15", 54000), contents

    assert "from the EDID of CRT 15." in tool.ok("import", "test.ini", "--edid", "edid")
    assert run_import(tool, make_edid((50, 160), (30, 71)))["edid_name"] == "RAS model 0"


def test_no_limits_without_exactly_one_analog_display(tool):
    lcd, crt = display(b"LCD 144", 160, digital=True), display(b"CRT 15", 54)
    for blocks, cause in (((lcd, lcd), "only displays with a digital input (LCD 144)"),
                          ((display(b"VGA LCD", 83), lcd, crt),
                           "several analog displays (VGA LCD, CRT 15)")):
        for contents in dumps_of(*blocks):
            report = run_import(tool, contents)
            assert "limits" not in report and "raster-chassis" not in report["config"]
            assert cause in report["notes"][-1] and "v_size = 73" in report["profile"], contents

    damaged = crt.replace(b"CRT", b"CRU")
    assert "checksum" in run_import(tool, display(b"VGA LCD", 83) + damaged)["error"]


def test_a_damaged_edid_is_an_error(tool):
    block = make_edid((50, 160), (30, 71))
    for contents, cause in ((block[:100], "ends after 100"), (b"hello", "not an EDID"),
                            (block[:100].hex(" "), "ends after 100"),
                            (block.replace(b"\x47", b"\x57"), "checksum")):
        report = run_import(tool, contents)
        assert cause in report["error"] and "controls" not in report


def test_an_edid_without_limits_still_gives_a_profile(tool):
    for contents, cause in ((make_edid((50, 160), (30, 71), slot=None), "no range descriptor"),
                            (make_edid((50, 160), (71, 30)), "no range of a CRT")):
        report = run_import(tool, contents)
        assert "v_size = 73" in report["profile"]
        assert "limits" not in report and "raster-chassis" not in report["config"]
        assert cause in report["notes"][-1] and "line_min, line_max" in report["notes"][-1]


def test_a_monitor_that_cannot_show_the_first_mode_gets_a_warning(tool):
    assert "first video mode" in run_import(tool, make_edid((47, 65), (15, 16)))["notes"][-1]
    assert "first video mode" not in run_import(tool, make_edid((50, 160), (30, 71)))["notes"][-1]
