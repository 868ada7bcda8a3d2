# SPDX-License-Identifier: GPL-2.0-only
"""Tests the reading of profiles as people write them, through 'rasterctl check'."""

import json
import pathlib

CANONICAL = """version = 2

[ka2504]
contrast = 128
blank = 0
cutoff_offset = 160 uA

[kb2512]
sync_source = composite
v_size = 10
keystone_enable = 1

[kb2512 640x480@60]
v_size = 70

[ka2504 720x480i@60]
contrast = 255
"""


def test_encodings_and_line_ends(tool):
    commented = "# Écran \U0001f579\n" + CANONICAL
    for end in ("\n", "\r\n", "\r"):
        text = commented.replace("\n", end)
        for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
            marked = ("\ufeff" + text).encode(encoding)
            assert tool.ok("check", tool.file(marked)) == CANONICAL, encoding
        assert tool.ok("check", tool.file(text)) == CANONICAL
        assert "save it as UTF-8" in tool.run("check", tool.file(text.encode("utf-16-le"))).stderr


def test_case_spacing_quotes_and_number_forms_are_accepted(tool):
    text = """
        [ KA2504  720X480I @ 59.94 Hz ]
        contrast:FFh
        [KB2512]   ; deflection
        \tV_Size   =\t010\v
        Keystone Enable = TRUE
        sync_source = "Composite"#the cabinet's
        [S1D2504A01]
        CONTRAST = ' 0x80 '
        contrast\u00a0= 128
        blank = Off
        cutoff-offset = \u201c160ua\u201d
        [kb2512 640x480p@60]
        v_size = 70"""
    assert tool.ok("check", tool.file(text)) == CANONICAL


def parsed_values(tool, text):
    """Returns the controls' values that rasterctl reads from the text, of all sections together."""
    report = json.loads(tool.ok("check", "--json", tool.file(text)))
    return {name: value for section in report["sections"]
            for name, value in section["values"].items()}


def test_values_mean_what_they_do_in_set(tool):
    for micro in ("\u00b5".encode(), "\u03bc".encode(), b"\xb5"):
        text = b"[ka2504]\ncontrast = 75%\nred_gain = Default\ncutoff_offset = 80 " + micro + b"A"
        assert parsed_values(tool, text) == {"contrast": 191, "red_gain": 128, "cutoff_offset": 1}
    # The board's limits give these their meaning.
    text = "version = 2\n\n[kb2512]\nh_duty = default\nb_plus = 50%\n"
    assert tool.ok("check", tool.file(text)) == text


def test_output_of_v4l2_ctl_and_of_get_is_accepted(tool):
    from_v4l2_ctl = "contrast: 7\nsync_source: 0 (auto)\ncutoff_offset: 1 (80 uA)\nh_lock: 1\n"
    from_get = """[ka2504-1-006e]
contrast                  7  -13.7 dB
cutoff_offset             1  80 uA

[kb2512-1-0046]
sync_source               0  auto
h_lock                    -  no answer
"""
    for text in (from_v4l2_ctl, from_get):
        assert parsed_values(tool, text) == {"contrast": 7, "cutoff_offset": 1, "sync_source": 0}


def test_modes_as_tools_and_people_spell_them(tool):
    for name, spellings in {
        "640x480@60": ["640x480_60.00", '"640x480_60.00"', "640x480-60", "640x480-59.94",
                       "640x480 59.94*+", "640x480x60", "640\u00d7480 @ 59,94 Hz", "640x480p60",
                       "640x480M@60m", "640x480MR-32@60eD", "video=VGA-1:640x480@60,rotate=180",
                       "640x480.60.00059"],
        "640x480i@60": ["640x480@60i", "640x480i60", "640x480i_60.00", "640x480i 60.00",
                        "640x480_60i", "640x480_59i 15.734000KHz 59.940000Hz"],
        "640x480i@59": ["640x480_59i"],
        "769x576@50": ["769x576.50.00060"],
    }.items():
        for text in spellings:
            assert f"[kb2512 {name}]" in tool.ok("check", tool.file(f"[kb2512 {text}]")), text


def test_doubtful_lines_load_with_a_remark(tool):
    for line, want, remark in [
        ("v_size=3; keystone=4", "v_size = 3\n", "keystone is not set, since ; starts a comment"),
        ("forced_frequency = 2", "forced_frequency = 3 x F0\n", "item 2, 3 x F0; for 2 x F0"),
        ("[kb2512 320x240_59]", "[kb2512 320x240@59]\n", "is read as 320x240@59"),
    ]:
        result = tool.run("check", tool.file("[kb2512]\n" + line))
        assert result.returncode == 0 and result.stdout.endswith(want)
        assert "test.ini:2: " in result.stderr and remark in result.stderr
    assert not tool.run("check", tool.file("[kb2512]\nv_size=3 ; by eye: good")).stderr


def test_control_characters_stay_text(tool):
    for escape in ("\x1b]0;x\x07", "\u009b2J", "\udc9b2J", "\x7f"):
        path = tool.file(f"[ka2504]\ncontrast = {escape}".encode(errors="surrogateescape"))
        for args in (["check", path], ["check", "--json", path], ["check", escape], [escape],
                     ["preview", "--profile", "/dev/null", "-o", escape], ["--" + escape]):
            result = tool.run(*args)
            output = result.stdout + result.stderr
            assert "\\x" in output and output.isascii(), args
            assert output.replace("\n", "").isprintable(), args


def test_long_and_legacy_comments(tool):
    comment = ("; Größe " * 5000 + "v_size = 1").encode("cp1252")
    lines = [line + b" " * 300 + comment for line in CANONICAL.encode().split(b"\n")]
    lines.append("# 表示".encode("shift_jis"))
    assert tool.ok("check", tool.file(b"\n".join(lines))) == CANONICAL


def test_partial_profiles(tool):
    assert tool.ok("check", tool.file("")) == "version = 2\n"
    assert tool.ok("check", tool.file("[add8502]\nvcom=com_m")).endswith("vcom = COM_M\n")


def test_errors_name_file_line_and_cause(tool):
    for text, line, cause in [
        ("version = 3\n[future]\nx = 1", 1, "version 3 is newer"),
        ("version = one", 1, "not a version"),
        ("[ka2504]\n\ncontrst = 1", 3, "unknown key 'contrst'; did you mean contrast?"),
        ("[ka2504]\nv_size = 1", 2, "belongs in the section [kb2512]"),
        ("contrast = 1", 1, "belongs in the section [ka2504]"),
        ("[ka2504]\r\ncontrast = 256", 2, "out of range: contrast takes 0 to 255"),
        ("[ka2504]\ncontrast = -1", 2, "out of range"),
        ("[ka2504]\ncontrast = 4294967297", 2, "out of range"),
        ("[ka2504]\ncontrast = 12 8", 2, "not a value"),
        ("[ka2504]\ncontrast = 1.5", 2, "not a value"),
        ("[ka2504]\ncontrast = on", 2, "not a value"),
        ("[ka2504]\ncontrast = voilà", 2, "'voilà' is not a value"),
        ("[ka2504]\ncontrast =", 2, "not a value"),
        ("[ka2504]\ncutoff_offset = 80", 2, "80 uA (1)"),
        ("[ka2504]\ncontrast=1\n[kb2512]\n[ka2504]\ncontrast=2", 5, "2 here, and 1 on line 2"),
        ("[ka2504]\ncontrast 5", 2, "not KEY = VALUE"),
        ("[ka2504]\ncontrast\nblank = 1", 2, "not KEY = VALUE"),
        ("# first\n[ka2505]", 2, "unknown section [ka2505]"),
        ("[ka2504", 1, "not a section"),
        ("[ka2504] contrast = 1", 1, "not a section"),
        ("[kb2512 640x480]", 1, "not a mode"),
        ("[kb2512 640x480-32]", 1, "not a mode"),
        ("[kb2512 1920x1080R]", 1, "not a mode with its rate"),
        ("[white 100]", 1, "not a colour temperature"),
        ("[white 9300]\nkelvin = 9300", 2, "unknown key"),
        ("[ka2504]\ncontrast = +5", 2, "is a step"),
        ("[ka2504]\ncontrast = 101%", 2, "out of range"),
        ("sync_source: 1 (auto)", 1, "not a value"),
        ("blank   0  on", 1, "not a value"),
        ("contrast 12 8", 1, "not KEY = VALUE"),
        ("[kb2512]\nxray_reset = 1", 2, "unknown key"),
        ("[kb2512]\nv_size = " + "0" * 300, 2, "too long"),
    ]:
        result = tool.run("check", tool.file(text))
        assert (result.returncode, result.stdout) == (1, ""), text
        assert f"test.ini:{line}: " in result.stderr and cause in result.stderr, text


def test_files_that_are_not_profiles_are_refused(tool):
    assert tool.ok("check", tool.file("#" * 2**20)) == "version = 2\n"
    for path, cause in [(tool.file("#" * (2**20 + 1)), "1 MiB"), ("/dev/zero", "1 MiB"),
                        (".", "Is a directory"), ("absent.ini", "No such file")]:
        result = tool.run("check", path)
        assert result.returncode == 1 and cause in result.stderr
    assert "not a text file" in tool.run("check", tool.file(b"\x89PNG\r\n\0\0")).stderr


def test_check_prints_sections_and_errors_as_json(tool):
    report = json.loads(tool.ok("check", "--json", tool.file(CANONICAL)))
    assert report["sections"][2] == {"name": "kb2512", "mode": "640x480@60",
                                     "values": {"v_size": 70}}
    report = json.loads(tool.run("check", "--json", tool.file(b"gr\xf6\xdfe = 1")).stdout)
    assert report["error"].startswith("test.ini:1: unknown key")


def test_version_1_still_opens(tool):
    """version-1.ini holds every key of that version, and must never change."""
    path = pathlib.Path(__file__).with_name("version-1.ini")
    assert tool.ok("check", path) == path.read_text().replace("version = 1", "version = 2")


def test_a_released_save_has_the_same_values(tool):
    """Release 0.1.0 saved released.ini, and printed released.json of it. Neither may change."""
    path = pathlib.Path(__file__).with_name("released.ini")
    assert (json.loads(tool.ok("check", "--json", path))
            == json.loads(path.with_suffix(".json").read_text()) | {"version": 2})

    report = json.loads(tool.ok("white", "--json", "--dry-run", "--profile", path, 6500))
    assert [report["white"][f"{gun}_gain"] for gun in ("red", "green", "blue")] == [170, 160, 150]
