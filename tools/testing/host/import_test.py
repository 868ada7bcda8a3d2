# SPDX-License-Identifier: GPL-2.0-only
"""Tests rasterctl import. The bytes and their meanings are written out from the data sheets."""

import json
import os
import random
import re
import subprocess

from captures import (KA2504, KB2512, Transfer, annotations, csv_text, data_table, dsview, is_bit,
                      kingst_bytes, kingst_transfers, packet_rows, pulseview, result_rows,
                      run_sigrok)

# What a monitor's controller might send at power-on
START_UP = [
    # A write that the chip misses, and a read of an EEPROM. Neither may count.
    Transfer(KB2512, [0x04, 0x7f], acks=0),
    (0x50, [0x10]),
    Transfer(0x50, [0x04, 0x7e], read=True),
    # Blank, and write all 16 registers of the KB2512 with a low B+ (register 04).
    (KA2504, [0x01, 0x80]),
    (KB2512, [0x00, 0x4a, 0xc5, 0x0c, 0xc3, 0x18, 0xc9, 0x3b, 0xa8, 0x1e, 0xa2, 0xd0, 0xbc,
              0x47, 0x9d, 0xa3, 0x2b]),
    (KB2512, [0x01, 0x45]),
    Transfer(KB2512, [0x1b], read=True),
    # B+ rises to 40 (with the refresh bit), then to 62, and settles at 58.
    (KB2512, [0x04, 0xa8]),
    (KB2512, [0x04, 0x3e]),
    (KB2512, [0x04, 0x3a]),
    # The last byte is not acknowledged, so register 06 keeps its value.
    Transfer(KB2512, [0x05, 0xca, 0x00], acks=3),
    # The KA2504 takes pairs of a register and its value. The last pair unblanks it.
    (KA2504, [0x00, 0xc8, 0x04, 0x96, 0x02, 0xaa, 0x03, 0xa0]),
    (KA2504, [0x05, 0x78, 0x06, 0x6e, 0x07, 0x82, 0x08, 0x8c, 0x01, 0x45]),
]
# The value of each control at the end of START_UP
CONTROLS = {
    "contrast": 200, "brightness": 5, "blank": 0, "cutoff_offset": 1, "red_gain": 170,
    "green_gain": 160, "blue_gain": 150, "cutoff_brightness": 120, "red_cutoff": 110,
    "green_cutoff": 130, "blue_cutoff": 140, "h_drive": 1, "h_duty": 10, "h_position": 69,
    "forced_frequency": 0, "free_run_frequency": 12, "sync_source": 1, "h_moire_enable": 1,
    "h_moire": 3, "b_plus": 58, "v_ramp": 1, "v_size": 74, "v_position": 59,
    "s_correction_enable": 1, "s_correction": 40, "c_correction_enable": 0, "c_correction": 30,
    "keystone_enable": 1, "keystone": 34, "pincushion_enable": 1, "pincushion": 80,
    "corner_enable": 1, "corner": 60, "v_moire_enable": 1, "v_moire": 7, "pin_balance_enable": 1,
    "pin_balance": 29, "parallelogram_enable": 1, "parallelogram": 35, "v_focus": 43,
}
FORMS = packet_rows, result_rows, data_table, kingst_bytes, kingst_transfers


def run_import(tool, capture, *args):
    """Imports a capture, and returns the JSON report.

    capture is a file's contents, or a list of transfers.
    """
    contents = csv_text(data_table(capture)) if isinstance(capture, list) else capture
    result = tool.run("import", "--json", tool.file(contents), *args)
    report = json.loads(result.stdout)
    assert result.returncode == (0 if "controls" in report else 1), result.stderr
    return report


def import_error(tool, capture):
    """Imports a capture that must be refused, and returns the error message."""
    report = run_import(tool, capture)
    assert "controls" not in report and "profile" not in report and "config" not in report
    return report["error"]


def notes(tool, capture):
    return "\n".join(run_import(tool, capture).get("notes", []))


def verdicts(tool, capture):
    """Returns what the capture says of each assumption about the chips, by the assumption's id."""
    return {each["id"]: each["verdict"] for each in run_import(tool, capture)["readings"]}


def test_each_export_in_each_radix_and_address_width(tool):
    numbers = ("0x{:02X}".format, str, lambda n: f"0b {n >> 4:04b} {n & 15:04b}",
               lambda n: f"'{n}' (0x{n:02X})", "{}.00".format)
    for form in FORMS:
        for i, number in enumerate(numbers):
            for bits in (7, 8) if i < 2 else (8,):
                report = run_import(tool, csv_text(form(START_UP, number, bits)))
                assert (report["controls"], report["address_bits"]) == (CONTROLS, bits)


def test_what_the_real_sigrok_makes_of_a_waveform(tool):
    plain = run_sigrok(tool.folder, START_UP)
    wide = run_sigrok(tool.folder, START_UP, "--protocol-decoder-samplenum",
                      decoder=":address_format=unshifted")
    assert "Address write: 8C" in wide
    for capture in plain, wide, "".join(f'"{line}";;\r\n' for line in plain.splitlines()):
        assert run_import(tool, capture)["controls"] == CONTROLS

    bare = run_sigrok(tool.folder, START_UP, "-A", "i2c=address-write:data-write")
    assert "no ACK or NACK" in import_error(tool, bare)
    assert "no byte before it" in import_error(tool, plain.replace("Data write: 4A", "", 1))


def test_pulseview_in_any_order_and_encoding(tool):
    found = annotations(tool.folder, START_UP)
    in_order = pulseview(found)
    for capture in in_order, in_order.encode("latin-1"), in_order.replace("\u00b2", "?"):
        assert run_import(tool, capture)["controls"] == CONTROLS
    assert "out of order" not in notes(tool, in_order)

    by_row = sorted(found, key=lambda each: not is_bit(each))
    by_text = sorted(found, key=lambda each: each[2])
    for order in by_row, by_text, found[::-1], random.Random(1).sample(found, len(found)):
        assert run_import(tool, pulseview(order))["controls"] == CONTROLS
    assert "out of order" in notes(tool, pulseview(by_text))

    damaged = [each for each in by_text if each[2] != "Data write: 4A"]
    error = re.match(r"test.ini:(\d+): .*no byte before it", import_error(tool, pulseview(damaged)))
    assert damaged[int(error[1]) - 1][2] == "ACK"
    assert "addresses are: none" in import_error(tool, pulseview(filter(is_bit, found)))


def test_dsview_also_beside_other_decoders(tool):
    rows = dsview(annotations(tool.folder, START_UP))
    beside = [row[:2] + ["Stop" if i else "0:UART: RX/TX"] + row[2:] for i, row in enumerate(rows)]
    for capture in csv_text(rows), csv_text(rows).encode("gbk", "replace"), csv_text(beside, ";"):
        assert run_import(tool, capture)["controls"] == CONTROLS

    decimal = csv_text(rows).replace("write: 6E", "write: 110")
    assert "format set to hex" in import_error(tool, decimal)
    twice = [row + [row[2].replace("1:I", "2:I")] for row in rows]
    assert "two buses" in import_error(tool, csv_text(twice))


def test_columns_are_known_by_their_meaning(tool):
    rows = packet_rows(START_UP)
    for headings in (["TIME (ms)", "packet_id", "Addr", "Data Byte", "R/W", "Ack/Nack"],
                     ["Timestamp", "Transfer", "Slave Address", "data", "Direction", "ack"]):
        assert run_import(tool, csv_text([headings] + rows[1:]))["controls"] == CONTROLS

    assert "no ACKs" in notes(tool, csv_text(kingst_transfers(START_UP)))
    assert "no ACKs" not in notes(tool, csv_text(kingst_bytes(START_UP)))
    assert "known format" in import_error(tool, csv_text([row[:1] + row[2:] for row in rows]))


def test_a_session_file_is_told_how_to_export(tool):
    run_sigrok(tool.folder, START_UP)
    subprocess.run(["sigrok-cli", "-I", "binary:numchannels=2:samplerate=400000", "-i", "wave",
                    "-o", "bus.sr"], cwd=tool.folder, check=True)
    session = (tool.folder / "bus.sr").read_bytes()
    assert "a ZIP archive" in import_error(tool, session)

    # The command that the message suggests must give a file that import can read.
    command = re.search(r"'(sigrok-cli .*?)'", tool.run("import", "bus.sr").stderr)[1]
    subprocess.run(re.sub("=D", "=", command.replace("FILE", "bus")), shell=True, check=True,
                   cwd=tool.folder)
    assert run_import(tool, (tool.folder / "capture.txt").read_text())["controls"] == CONTROLS

    (tool.folder / "bus.SAL").write_bytes(session)
    os.truncate(tool.folder / "bus.SAL", 300 << 20)
    assert "export its data table" in tool.run("import", "bus.SAL").stderr


def test_exports_that_a_spreadsheet_has_saved_again(tool):
    for form in FORMS:
        rows = form(START_UP)
        german = [[cell.replace(".", ",").replace("true", "WAHR").replace("false", "FALSCH")
                   for cell in row] for row in rows]
        quoted = [[f'"{cell}"' for cell in row] for row in german]
        for capture in (
            b"\xef\xbb\xbf" + csv_text(quoted, end="\r\n").encode(),
            "sep=;\nMein Monitor;;\n;;\n" + csv_text(german, ";", ";;\r\n") + ";;;\n",
            csv_text(rows, "\t", "\r\n").encode("utf-16"),
            csv_text([row[::-1] + ["x"] for row in rows], end="\r").rstrip(),
            csv_text([[f'"{",".join(row)}"'] for row in rows]),
        ):
            assert run_import(tool, capture)["controls"] == CONTROLS


def test_service_values_are_codes_in_decimal(tool):
    report = run_import(tool, START_UP)
    line = "dtparam=h_duty=10,free_run=12,b_plus=58,b_plus_max=62,b_plus_safe=24"
    assert report["config"] == {"raster-crt": line} and line in tool.ok("import", "test.ini")

    source = "/dts-v1/; / { #address-cells = <1>; #size-cells = <0>; %s };" % report["device_tree"]
    subprocess.run(["dtc", "-o", tool.folder / "tree"], input=source, text=True, check=True)
    for name, cells in {"h-duty": "10", "free-run-frequency": "12", "b-plus": "58",
                        "b-plus-range": "0 62", "b-plus-safe": "24"}.items():
        assert subprocess.check_output(["fdtget", tool.folder / "tree", "/deflection@46",
                                        f"samsung,{name}"], text=True).strip() == cells


def test_output_is_a_profile_that_stops_nothing(tool):
    tool.file(csv_text(data_table(START_UP + [(KA2504, [0x01, 0xc5]), (KB2512, [0x00, 0x0a])])))
    (tool.folder / "printed.ini").write_text(tool.ok("import", "test.ini"))
    assert "\ndtparam=h_duty=10," in tool.ok("import", "test.ini", "-o", "written.ini")

    profile = tool.ok("check", "printed.ini")
    assert profile == tool.ok("check", "written.ini")
    assert "v_size = 74\n" in profile and "cutoff_offset = 80 uA\n" in profile
    assert not re.search("blank|h_drive|v_ramp|forced", profile)

    again = tool.run("import", "test.ini", "-o", "test.ini")
    assert again.returncode == 1 and "replaces no file" in again.stderr
    assert "ends without a picture" in tool.run("import", "test.ini").stderr


def test_import_says_which_controls_changed_and_invents_no_value(tool):
    report = run_import(tool, START_UP)
    assert report["unwritten"] == []
    assert set(report["moved"]) == {"brightness", "blank", "cutoff_offset", "b_plus", "v_size"}
    assert report["moved"]["b_plus"] == {"first": 24, "lowest": 24, "highest": 62, "last": 58}

    report = run_import(tool, [(KB2512, [0x05, 0xc9])])
    assert report["controls"] == {"v_ramp": 1, "v_size": 73}
    assert set(report["unwritten"]) == set(CONTROLS) - {"v_ramp", "v_size"}
    assert report["config"] == {} and "b-plus" not in report["device_tree"]
    assert "B+ is never written" in report["notes"][0]
    assert "missed the start-up" in notes(tool, [(KB2512, [0x04, 0x3a])])


def test_menu_items_whose_numbers_differ_from_their_register_bits(tool):
    for byte, forced in (0x0c, 0), (0x4c, 0), (0xcc, 1), (0x8c, 2):
        assert run_import(tool, [(KB2512, [0x02, byte, 0x00])])["controls"] == {
            "forced_frequency": forced, "free_run_frequency": 12, "sync_source": 2,
            "h_moire_enable": 0, "h_moire": 0}
    assert run_import(tool, [(KA2504, [0x01, 0x20])])["controls"]["cutoff_offset"] == 2


def test_other_chips_are_refused(tool):
    for form in FORMS:
        assert re.search(r"test.ini:\d+: .*sub-address 13.*iMac",
                         import_error(tool, csv_text(form(START_UP + [(KB2512, [0x13, 0x00])]))))
    assert "past register 0F" in import_error(tool, [(KB2512, [0x0f, 0x20, 0x20])])
    assert "none past 08" in import_error(tool, [(KA2504, [0x51, 0x82])])
    assert "addresses are: 0x50" in import_error(tool, [(0x50, [0x00, 0x01])])
    assert "no acknowledged write" in import_error(tool, [Transfer(KB2512, [0x04, 0x40], acks=0)])


def test_other_devices_whose_8_bit_addresses_are_0x46_and_0x6e_are_ignored(tool):
    strangers = [(0x23, [0x04, 0x7f]), Transfer(0x23, [0x00], read=True), (0x37, [0x51, 0x82])]
    capture = csv_text(result_rows(START_UP + strangers, bits=8))
    assert run_import(tool, capture)["controls"] == CONTROLS
    assert "8-bit addresses are" in import_error(tool, csv_text(result_rows(strangers[:2], bits=8)))


def test_test_bits_and_unused_bits_get_a_warning(tool):
    assert "bit" not in notes(tool, START_UP)
    for reg in 0x0c, 0x0f:
        assert f"test bit in the kb2512's register {reg:02X}" in notes(tool, [(KB2512, [reg, 128])])
    for reg, bits in (0x00, 0xa0), (0x02, 0x20), (0x06, 0x80), (0x0e, 0x40):
        assert f"unused bits 0x{bits:02x}" in notes(tool, [(KB2512, [reg, 0xff])])


def test_a_capture_confirms_or_contradicts_the_assumptions(tool):
    assert set(verdicts(tool, START_UP).values()) == {"agrees"}
    assert set(verdicts(tool, [(KB2512, [0x05, 0xc9])]).values()) == {"open"}

    # A value that rises step by step, as B+ does at start-up, in a register other than 04
    ramp = [(KB2512, [0x0b, 0x80 | code]) for code in range(20, 60, 8)]
    assert "Do not connect" in import_error(tool, ramp)
    assert verdicts(tool, ramp)["b-plus-address"] == "contradicts"

    # With the picture on, such a ramp may be someone using the monitor's own menu.
    assert verdicts(tool, [(KA2504, [0x01, 0x00])] + ramp)["b-plus-address"] == "open"


def test_enable_bits_at_bit_6_leave_out_only_the_two_enable_controls(tool):
    capture = START_UP[5:] + [(KB2512, [0x07, 0x68, 0x5e])]
    report = run_import(tool, capture)
    assert verdicts(tool, capture)["s-c-enable"] == "contradicts"
    assert report["left_out"] == ["s_correction_enable", "c_correction_enable"]
    assert not set(report["left_out"]) & {*report["unwritten"], *report["controls"]}
    assert "s_correction = 40\n" in report["profile"] and "_enable" not in report["profile"]
    assert "b_plus=58" in report["config"]["raster-crt"]
    assert "harms nothing" in report["notes"][0] and "unused" not in "".join(report["notes"])
    assert run_import(tool, START_UP)["left_out"] == []


def test_a_ka2504_that_gets_bursts_keeps_only_its_later_single_writes(tool):
    capture = START_UP[:-2] + [(KA2504, [0x00, 0x10]), (KA2504, [0x02, 0x90, 0x91, 0x92]),
                               (KA2504, [0x06, 0x80, 0x07, 0x80]), (KA2504, [0x05, 0x78])]
    report = run_import(tool, capture)
    assert verdicts(tool, capture)["ka2504-pairs"] == "contradicts"
    assert "[ka2504]\ncutoff_brightness = 120\n\n" in report["profile"]
    assert len(report["left_out"]) == 10 and report["controls"]["v_size"] == 74
    assert report["config"]["raster-crt"].endswith("b_plus_safe=24,single_writes")
    assert "samsung,single-writes;" in report["device_tree"]

    alone = run_import(tool, [(KA2504, [0x02, 0x90, 0x91, 0x92])])
    assert alone["controls"] == {} and alone["config"] == {"raster-crt": "dtparam=single_writes"}
    assert "past register 08" in import_error(tool, [(KA2504, [0x07, 0x90, 0x91, 0x92])])


def test_the_ka2504s_auto_increment_write(tool):
    registers = [0xc8, 0x45, 0xaa, 0xa0, 0x96, 0x78, 0x6e, 0x82, 0x8c]
    capture = START_UP[:-2] + [(KA2504, [0x80] + registers)]
    assert run_import(tool, capture)["controls"] == CONTROLS
    assert "sub-address 80" in notes(tool, capture)

    assert len(run_import(tool, [(KA2504, [0x80] + registers[:4])])["left_out"]) == 11
    assert "past register 08" in import_error(tool, [(KA2504, [0x80] + registers + [0])])


def test_damage_is_never_read_as_a_value(tool):
    whole = csv_text(data_table([(KB2512, [0x04, 0x18]), (KB2512, [0x04, 0x3a])], str))
    report = run_import(tool, whole[:whole.rindex("58") + 1])
    assert report["controls"] == {"b_plus": 24} and "middle of a line" in report["notes"][0]

    whole = csv_text(kingst_transfers([(KB2512, [0x04, 0x18]), (KB2512, [0x04, 0x3a])]))
    assert run_import(tool, whole[:-2])["controls"] == {"b_plus": 24}

    for form in FORMS:
        # Where one cell holds a whole transfer, nothing shows that a byte has been deleted.
        for bad in ("C9", "0x1C9", "7.5") + ("",) * (form != kingst_transfers):
            assert re.match(r"test.ini:\d+: ",
                            import_error(tool, csv_text(form(START_UP)).replace("0xC9", bad)))

    rows = data_table(START_UP)
    assert "backwards" in notes(tool, csv_text(rows[:1] + rows[10:] + rows[1:10]))
    for junk in b"", b"PK\3\4\0\0", b"version = 1\n", b"x" * 5000:
        assert "import reads what" in import_error(tool, junk)


def test_packets_that_cannot_be_told_apart_are_refused(tool):
    rows = packet_rows([(KB2512, [0x05, 0xc9]), (KB2512, [0x06, 0x3b])])
    rows[3:] = [[time, "0"] + row[2:] for time, row in zip(("0.004", "0.005"), rows[3:])]
    assert "packet IDs" in import_error(tool, csv_text(rows))
    assert len(run_import(tool, csv_text(packet_rows(START_UP[4:5])))["controls"]) == 29


def test_other_analysers_in_the_same_file(tool):
    rows = data_table(START_UP)
    serial = ["Async Serial", "data", "", "", "", "", "", "A"]
    with_serial = csv_text(row for each in rows for row in (each, serial))
    assert run_import(tool, with_serial)["controls"] == CONTROLS
    with_second_bus = csv_text(rows + [["DDC"] + row[1:] for row in rows[1:]])
    assert "two buses" in import_error(tool, with_second_bus)


def import_from_pipe(block, megabytes):
    """Pipes about that many megabytes of the block's rows into import.

    Returns the JSON report, and the program's peak memory in kB.
    """
    head, body = block.encode().split(b"\n", 1)
    body *= 1 + (1 << 20) // len(body)
    with subprocess.Popen([os.environ["RASTERCTL_PLAIN"], "import", "--json", "-"], bufsize=0,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as program:
        try:
            for part in [head + b"\n"] + [body] * megabytes:
                program.stdin.write(part)
                with open(f"/proc/{program.pid}/status") as status:
                    peak = re.search(r"VmHWM:\s*(\d+)", status.read())
        except BrokenPipeError:
            pass
        return json.loads(program.communicate()[0]), peak and int(peak[1])


def test_100_mb_in_bounded_memory_and_a_limit():
    report, peak = import_from_pipe(csv_text(data_table(START_UP)), 100)
    assert report["controls"] == CONTROLS and peak < 16000

    report, _ = import_from_pipe(csv_text(data_table([])) + "," * 63 + " " * 4000 + "\n", 257)
    assert "larger than 256 MiB" in report["error"] and "controls" not in report


def test_a_file_past_the_limit_is_refused_unread(tool):
    """If import read the file, it would complain of the NUL bytes that follow the table."""
    tool.file(csv_text(data_table(START_UP)))
    os.truncate(tool.folder / "test.ini", (256 << 20) + 1)
    assert "larger than 256 MiB" in tool.run("import", "test.ini").stderr

    os.truncate(tool.folder / "test.ini", 256 << 20)
    assert "NUL byte" in tool.run("import", "test.ini").stderr


def add_signal(tool, transfers, *args):
    """Runs import with a capture of these transfers as the first of its arguments."""
    return tool.run("import", tool.file(csv_text(data_table(transfers))), *args)


def profile_sections(tool, path):
    """Returns the values of each section, by its chip and its signal or mode."""
    return {(each["name"], each.get("signal") or each["mode"]): each["values"]
            for each in json.loads(tool.ok("check", "--json", path))["sections"]}


# A change of mode: h_position 20, b_plus 50, v_size 90 and contrast 1
MODE_CHANGE = [(KB2512, [0x01, 0x14]), (KB2512, [0x04, 0x32]), (KB2512, [0x05, 0xda]),
               (KA2504, [0x00, 0x01])]
SIGNAL = "48.36kHz 806lines -h -v"


def test_mode_adds_only_the_geometry_however_the_signal_is_given(tool):
    capture = tool.file(csv_text(data_table(MODE_CHANGE)))
    for args in ([capture, "--mode", SIGNAL], [capture, f"--mode={SIGNAL}"],
                 ["--mode", SIGNAL, capture], [capture, "--mode", *SIGNAL.split()],
                 ["--mode", *SIGNAL.split(), capture]):
        (tool.folder / "all.ini").write_text("[kb2512]\nv_size = 1 # mine\n")
        assert f"geometry for {SIGNAL} is in all.ini" in tool.ok("import", *args, "-o", "all.ini")
        assert profile_sections(tool, "all.ini") == {
            ("kb2512", None): {"v_size": 1}, ("kb2512", SIGNAL): {"h_position": 20, "v_size": 90}}
        assert "# mine" in (tool.folder / "all.ini").read_text()


def test_mode_starts_a_new_file_and_replaces_the_same_signals_values(tool):
    assert add_signal(tool, START_UP, "--mode", SIGNAL, "-o", "all.ini").returncode == 0
    first = profile_sections(tool, "all.ini")
    assert first["ka2504", None]["contrast"] == 200 and first["kb2512", SIGNAL]["v_size"] == 74
    assert len(first["kb2512", SIGNAL]) == 17

    result = add_signal(tool, MODE_CHANGE, "--mode", "48.4kHz 806lines -h -v", "-o", "all.ini")
    assert f"replaces 2 of the values that {SIGNAL} had" in result.stderr
    assert profile_sections(tool, "all.ini.bak") == first
    first["kb2512", SIGNAL].update(h_position=20, v_size=90)
    assert profile_sections(tool, "all.ini") == first


def test_mode_changes_no_file_after_a_mistake(tool):
    (tool.folder / "notes.txt").write_text("my notes")
    for transfers, args, status, cause in [
        (MODE_CHANGE, ["--mode", SIGNAL], 2, "with -o"),
        (MODE_CHANGE, ["-o", "all.ini", "--mode"], 2, "a signal such as"),
        (MODE_CHANGE, ["-o", "all.ini", "--mode", "48kHz"], 2, "not a signal"),
        (MODE_CHANGE, ["-o", "all.ini", SIGNAL], 2, "one capture"),
        (MODE_CHANGE, ["-o", "notes.txt", "--mode", SIGNAL], 1, "left as it is"),
        (MODE_CHANGE[-1:], ["-o", "all.ini", "--mode", SIGNAL], 1, "no geometry"),
    ]:
        result = add_signal(tool, transfers, *args)
        assert result.returncode == status and cause in result.stderr, args
    assert sorted(os.listdir(tool.folder)) == ["notes.txt", "test.ini"]
    assert (tool.folder / "notes.txt").read_text() == "my notes"
