# SPDX-License-Identifier: GPL-2.0-only
"""Checks the JSON and the screendumps that the guest's rasterctl suites left in $GUEST."""

import json

import numpy
from PIL import Image

from job_files import guest_folder


def report(name):
    return json.loads((guest_folder() / "out" / f"{name}.json").read_text())


def screen(name):
    pixels = numpy.asarray(Image.open(guest_folder() / f"{name}.ppm")).astype(int)
    assert pixels.shape == (800, 1280, 3)
    return pixels


def test_reports_have_their_keys():
    crt, panel = report("status")["monitors"]
    assert crt.items() >= {"name": "i2c-100", "h_lock": True, "v_lock": True, "xray": False,
                           "sync": "separate", "h_polarity": "negative", "state": "running",
                           "dark": False, "reasons": []}.items()
    assert panel["chips"] == report("list")["monitors"][1]["chips"]
    assert panel["chips"][0]["node"] == "/dev/v4l-subdev2"
    assert len(report("get")["controls"]) == 51
    assert report("set_contra")["controls"] == [{
        "chip": "ka2504-100-006e", "name": "contrast", "value": 129, "meaning": "11.6 dB",
        "min": 0, "max": 255, "default": 128, "service": False, "writable": True, "held": None}]
    assert abs(report("gray")["levels_mv"]["VN4"] - 4774.7) < 0.06
    assert len(report("save")["files"]) == 2
    assert report("diff")["differences"] == report("doctor")["problems"] == []
    assert (report("load")["changed"], report("reset")["changed"]) == (0, 1)
    assert report("white_5000")["white"]["kelvin"] == 5000
    assert "did you mean contrast" in report("set_contrs")["error"]


def test_live_preview_has_tube_and_plot():
    assert Image.open(guest_folder() / "out/live.png").size == (800, report("preview_-o")["height"])
    assert report("preview_-o")["height"] == 900


def test_watch_logs_one_object_a_line():
    lines = (guest_folder() / "out/watch.log").read_text().splitlines()
    events = [json.loads(line) for line in lines]
    for name, values in (("h_lock", [True, False]), ("xray", [False, True])):
        assert [event["value"] for event in events if event["event"] == name] == values


def test_crosshatch_has_16_by_12_cells_to_the_edges():
    bright = screen("crosshatch").min(axis=2) == 255
    for line, cells in ((bright[30], 16), (bright[:, 30], 12)):
        starts = numpy.flatnonzero(line)[::2]
        assert line[0] and line[-1] and len(starts) == cells + 1
        assert numpy.ptp(numpy.diff(starts)) <= 1


def test_ramp_rises_from_black_to_white():
    pixels = screen("ramp")
    assert (numpy.ptp(pixels, axis=2) == 0).all()
    for row, levels in ((100, 256), (700, 16)):
        grey = pixels[row, :, 0]
        assert (grey[0], grey[-1], len(set(grey))) == (0, 255, levels)
        assert (numpy.diff(grey) >= 0).all()


def test_cutoff_steps_stay_near_black():
    pixels = screen("cutoff")
    assert list(pixels[100, 80::160, 1]) == list(range(0, 40, 5))
    assert pixels[300::200, -1].tolist() == [[35, 0, 0], [0, 35, 0], [0, 0, 35]]


def test_no_step_is_lost_on_an_output_with_few_bits():
    for name, bits in ("pi5-cutoff", 4), ("pi5-padded-cutoff", 6):
        shown = screen(name) >> 8 - bits
        assert shown[100::200, 80::160].max(axis=2).tolist() == [list(range(8))] * 4
    assert list(screen("pi5-ramp")[700, 40::80, 0] >> 4) == list(range(16))
    assert list(screen("pi5-window")[400, 640] >> 4) == [1, 1, 1]


def test_solid_and_flicker_patterns():
    assert (screen("red") == (255, 0, 0)).all()
    assert (screen("tune") == 255).all()
    assert (screen("flicker")[::2] == 128).all() and not screen("flicker")[1::2].any()


def test_console_comes_back():
    """The screen after the patterns may differ from the one before only by the cursor."""
    assert (screen("console") != screen("restored")).any(axis=2).sum() < 200
