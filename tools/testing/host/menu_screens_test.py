# SPDX-License-Identifier: GPL-2.0-only
"""Checks the screendumps that the guest's menu and meter suites left in $GUEST."""


import numpy
from PIL import Image

from job_files import guest_folder
SIZES = "320x240", "640x480", "2560x240", "1600x1200"


def screen(name):
    return numpy.asarray(Image.open(guest_folder() / f"{name}.ppm")).astype(int)


def true_runs(flags):
    """Returns the starts and the lengths of the stretches of flags that are true."""
    edges = numpy.flatnonzero(numpy.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]


def bounds(mask):
    """Returns the mask's left, top, right and bottom edges, as fractions of the screen."""
    rows, columns = numpy.flatnonzero(mask.any(axis=1)), numpy.flatnonzero(mask.any(axis=0))
    height, width = mask.shape
    return columns[0] / width, rows[0] / height, (columns[-1] + 1) / width, (rows[-1] + 1) / height


def is_menu(pixels):
    """Returns a mask of the pixels that have the menu's blue-grey, which no pattern uses."""
    red, green, blue = pixels.transpose(2, 0, 1)
    return (blue > green) & (green > red) & (red > 0)


def menu_interior(pixels):
    """Returns the pixels within the menu's box."""
    left, top, right, bottom = bounds(is_menu(pixels))
    height, width, _ = pixels.shape
    return pixels[round(top * height):round(bottom * height),
                  round((left + 0.01) * width):round((right - 0.02) * width)]


def test_the_menu_keeps_clear_of_the_edges():
    names = [path.stem for kind in ("list", "bar", "guide", "locked", "trial")
             for path in guest_folder().glob(f"menu-{kind}*.ppm")]
    assert len(names) == 20
    for name in names:
        left, top, right, bottom = bounds(is_menu(screen(name)))
        assert min(left, top, 1 - right, 1 - bottom) >= 0.15, name


def test_text_has_one_shape_on_the_tube_at_every_size():
    shapes = []
    for size in SIZES:
        pixels = screen(f"menu-list-{size}")
        height, width, _ = pixels.shape
        assert f"{width}x{height}" == size

        ink = menu_interior(pixels).min(axis=2) > 150
        starts, lengths = true_runs(ink.any(axis=1))
        assert len(starts) == 8 and lengths.min() >= 8

        # The width of "V Size" over its height, as it would appear on a 4:3 screen
        word = ink[starts[0]:starts[0] + lengths[0], :ink.shape[1] // 2]
        shapes.append(numpy.ptp(numpy.flatnonzero(word.any(axis=0))) / width * 4
                      / (lengths[0] / height * 3))
    assert max(shapes) / min(shapes) < 1.25


def test_the_menu_shrinks_to_a_bar_over_the_frames_pattern_while_the_size_is_adjusted():
    for size in SIZES:
        pixels = screen(f"menu-bar-{size}")
        _, top, _, bottom = bounds(is_menu(pixels))
        assert bottom - top < 0.11

        height, width, _ = pixels.shape
        for line in pixels[height // 3, :width // 4], pixels[:height // 4, width // 3]:
            starts, _ = true_runs(line.any(axis=1))
            assert numpy.allclose(starts / len(line) / 4, (0, 0.025, 0.05, 0.1), atol=0.003)


def test_each_step_brings_up_its_pattern():
    def top_row(step):
        return screen(f"menu-guide-{step}")[10, :, 1]

    assert len(true_runs(top_row("sides") > 0)[0]) == 17
    assert len(true_runs(top_row("size") > 0)[0]) == 2
    assert sorted(set(top_row("cutoff"))) == list(range(0, 40, 5))
    assert len(set(top_row("gain"))) == 256


def test_windows_have_their_level_and_a_tenth_of_the_area():
    for name, level in ("meter-100", 255), ("meter-25", 64):
        pixels = screen(name)
        assert set(pixels.flat) == {0, level} and abs((pixels > 0).mean() - 0.1) < 0.01
        assert numpy.allclose(bounds(pixels.any(axis=2)), (0.34, 0.34, 0.66, 0.66), atol=0.01)

    pixels = screen("menu-window-96")
    assert (pixels[280:520, 440:840] == 245).all() and is_menu(pixels).any()


def test_the_dots_pattern_shows_alone_and_an_idle_screen_is_black():
    bright = screen("menu-dots").any(axis=2)
    assert len(true_runs(bright.any(axis=0))[0]) == 17
    assert len(true_runs(bright.any(axis=1))[0]) == 13
    assert bright.sum() == 17 * 13 * 4
    assert not screen("menu-idle").any()


def test_the_console_comes_back():
    """The screen after the menu may differ from the one before only by the cursor."""
    assert (screen("menu-console") != screen("menu-restored")).any(axis=2).sum() < 200


def test_a_faulty_profile_adds_a_hint_to_the_first_list():
    sound, faulty, mended = (screen(f"menu-page-{name}") for name in ("sound", "faulty", "mended"))
    assert is_menu(faulty).sum() > is_menu(sound).sum() and (sound == mended).all()
