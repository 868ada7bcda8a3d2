# SPDX-License-Identifier: GPL-2.0-only
"""Measures the pictures of rasterctl preview. Volts become pixels by the manual's assumptions."""

import numpy
from PIL import Image
from pytest import approx

WIDTH_PER_VOLT = 0.10
ACTIVE_LINE = 0.80


class Picture:
    """The preview of a profile that has these values.

    With the defaults, the raster is 600 by 450 pixels, and its top left corner is at (100, 75).
    """

    def __init__(self, tool, section="kb2512", **values):
        text = f"[{section}]\n" + "".join(f"{key}={value}\n" for key, value in values.items())
        tool.ok("preview", "--profile", tool.file(text), "-o", "out.png")
        self.pixels = numpy.asarray(Image.open(tool.folder / "out.png").convert("RGB")).astype(int)
        self.bright = self.pixels.max(axis=2) > 60
        rows = numpy.flatnonzero(self.bright.any(axis=1))
        self.top, self.bottom = (rows[0], rows[-1]) if rows.size else (0, 0)
        self.height = self.bottom - self.top + 1

    def edges(self, part):
        """Returns the raster's left and right edges, at that fraction of the way down."""
        columns = numpy.flatnonzero(self.bright[round(self.top + 1 + part * (self.height - 3))])
        return columns[0], columns[-1] + 1

    def width(self, part):
        return numpy.diff(self.edges(part))[0]

    def centre(self, part):
        return numpy.mean(self.edges(part))

    def line(self, index):
        """Returns the row of one of the crosshatch's 13 horizontal lines."""
        rows = numpy.flatnonzero(self.bright[:, self.edges(0.5)[0] + 18])
        lines = numpy.split(rows, numpy.flatnonzero(numpy.diff(rows) > 1) + 1)
        assert len(lines) == 13
        return lines[index].mean()

    def grey(self, step):
        """Returns the colour of one step of the grey scale, from 0 (black) to 7."""
        return self.pixels[340, round(250 + 37.5 * (step + 0.5))]


def at_full_size(tool, **values):
    """Returns a Picture at the largest v_size, for which the data sheet gives its corrections."""
    return Picture(tool, v_size=127, **values)


def test_defaults_are_a_centred_rectangle(tool):
    picture = Picture(tool)
    assert picture.height == approx(450, abs=1)
    assert [picture.edges(part) for part in (0, 0.3, 1)] == [(100, 700)] * 3


def test_size_is_2_25_to_3_75_volts(tool):
    assert Picture(tool, v_size=0).height / 450 == approx(2.25 / 3, abs=0.005)
    assert at_full_size(tool).height / 450 == approx(3.75 / 3, abs=0.005)


def test_position_is_0_3_volts_and_a_tenth_of_a_line(tool):
    for code, sign in ((0, -1), (127, 1)):
        picture = Picture(tool, v_position=code, h_position=code)
        assert picture.top - 75 == approx(sign * 450 * 0.3 / 3, abs=1)
        assert picture.centre(0.5) - 400 == approx(sign * 600 * 0.1 / ACTIVE_LINE, abs=1)


def test_width_and_rotation_follow_the_chassis(tool):
    for code in (0, 255):
        picture = Picture(tool, "chassis", h_size=code)
        assert picture.width(0.5) == approx(600 * (1 + 0.5 * (code - 128) / 255), abs=2)
        assert picture.height == approx(450, abs=1)

        # Clockwise, the top of a side moves to the right.
        picture = Picture(tool, "chassis", rotation=code)
        left = [numpy.flatnonzero(picture.bright[row])[0] for row in (150, 450)]
        degrees = numpy.degrees(numpy.arctan((left[0] - left[1]) / 300))
        assert degrees == approx(6 * (code - 128) / 255, abs=0.3)


def test_keystone_is_0_65_volts_from_top_to_bottom(tool):
    for code, sign in ((0, -1), (63, 1)):
        picture = at_full_size(tool, keystone=code)
        change = sign * 600 * WIDTH_PER_VOLT * 0.65 / 2
        assert picture.width(0) - 600 == approx(change, abs=2)
        assert picture.width(1) - 600 == approx(-change, abs=2)
    assert at_full_size(tool, keystone=63, keystone_enable=0).width(0) == 600


def test_pincushion_is_a_parabola_of_1_7_volts(tool):
    none, full = at_full_size(tool, pincushion=0), at_full_size(tool, pincushion=127)
    for part, share in ((0, 1), (0.25, 1 / 4), (0.5, 0), (1, 1)):
        assert none.width(part) - full.width(part) == approx(
            600 * WIDTH_PER_VOLT * 1.7 * share, abs=2.5)


def test_pincushion_tracks_size_and_position(tool):
    """Table 11 gives 0.30 V at the smallest size; code 96 is a ramp of 1.69 V each way."""
    small = Picture(tool, v_size=0, pincushion=0)
    assert (small.width(0) - 600) / 600 / WIDTH_PER_VOLT == approx(0.30, abs=0.03)
    high = Picture(tool, v_size=96, v_position=0, pincushion=0)
    assert (high.width(1) - 600) / (high.width(0) - 600) == approx(
        ((1.69 - 0.3) / (1.69 + 0.3)) ** 2, abs=0.04)


def test_corner_is_a_fourth_power_of_1_7_volts(tool):
    picture = at_full_size(tool, corner=0)
    for part, share in ((0, 1), (0.25, 1 / 16), (1, 1)):
        assert picture.width(part) - 600 == approx(600 * WIDTH_PER_VOLT * 1.7 * share, abs=3)


def test_phase_corrections_are_1_4_percent_of_a_line(tool):
    shift = 600 * 0.014 / ACTIVE_LINE
    bowed, leaning = at_full_size(tool, pin_balance=63), at_full_size(tool, parallelogram=63)
    assert [bowed.centre(part) - 400 for part in (0, 0.5, 1)] == approx([shift, 0, shift], abs=1)
    assert leaning.centre(1) - leaning.centre(0) == approx(shift, abs=1)
    assert bowed.width(0) == approx(600, abs=1)


def test_linearity_is_4_and_3_percent(tool):
    plain = Picture(tool)
    s = Picture(tool, s_correction_enable=1, s_correction=63)
    c = Picture(tool, c_correction_enable=1, c_correction=63)
    assert [s.line(i) - plain.line(i) for i in (3, 6, 9)] == approx([-18, 0, 18], abs=1)
    assert c.line(6) - plain.line(6) == approx(450 * 0.03, abs=1)
    assert s.height == approx(450, abs=2) and c.height == approx(450, abs=2)


def test_gains_tint_white_and_cutoffs_tint_black(tool):
    picture = Picture(tool, "ka2504", contrast=64, red_gain=255, blue_gain=0)
    red, green, blue = picture.grey(7)
    assert [red / green, blue / green] == approx([4.2 / 2.65, 1.33 / 2.65], abs=0.02)
    assert green / Picture(tool).grey(7)[1] == approx(0.5, abs=0.01)
    assert not picture.grey(0).any()

    red, green, blue = Picture(tool, "ka2504", green_cutoff=200).grey(0)
    assert green > 30 and red == blue == 0


def test_blanked_tube_is_black(tool):
    assert not Picture(tool, "ka2504", blank=1, brightness=31).pixels.any()
    assert not Picture(tool, h_drive=0).pixels.any()


def test_plot_shows_the_levels_of_the_data_sheets_table_v(tool):
    pixels = Picture(tool, "add8502").pixels
    grid = numpy.flatnonzero((pixels[:, 72] == 64).all(axis=1))
    assert len(grid) == 6

    for colour, levels in [((255, 170, 60), (4.2325, 2.5878, 1.9630, 1.3565, 0.1252)),
                           ((90, 180, 255), (0.3825, 2.0732, 2.7624, 3.4699, 4.7747))]:
        squares = numpy.lib.stride_tricks.sliding_window_view((pixels == colour).all(axis=2),
                                                              (8, 8)).all(axis=(2, 3))
        rows = numpy.argwhere(squares.T)[:, 1] + 3
        assert list(5 * (grid[-1] - rows) / (grid[-1] - grid[0])) == approx(levels, abs=0.03)


def test_unwritable_output_is_reported(tool):
    result = tool.run("preview", "--profile", tool.file(""), "-o", "/dev/full")
    assert result.returncode == 1 and "No space left" in result.stderr


def test_dash_is_standard_output(tool):
    path = tool.file("[kb2512]\nv_size = 9")
    tool.ok("preview", "--profile", path, "-o", "file.png")
    assert tool.run("preview", "--profile", path, "-o", "-", text=False).stdout == (
        tool.folder / "file.png").read_bytes()
    assert not (tool.folder / "-").exists()
