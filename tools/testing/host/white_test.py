# SPDX-License-Identifier: GPL-2.0-only
"""Tests the colour arithmetic, against published chromaticities and a model of the tube."""

import json

import numpy

# CIE 15 for D50 and D65; ITU-R BT.2035 for D93
PUBLISHED = {5000: (0.3457, 0.3585), 6500: (0.3127, 0.3290), 9300: (0.2831, 0.2971)}
SMPTE_C = [(0.630, 0.340), (0.310, 0.595), (0.155, 0.070)]


def xyz(x, y):
    return numpy.array([x / y, 1, (1 - x - y) / y])


def volts(gains):
    """Returns the KA2504's output swing at those gain codes, by its data sheet."""
    return numpy.interp(gains, [0x00, 0x80, 0xff], [1.33, 2.65, 4.2])


def emitted(gains, calibrated, kelvin):
    """Returns the (x, y) and the relative luminance of a tube at those gains.

    At the calibrated gains, the tube shows the white point kelvin.
    """
    primaries = numpy.array([xyz(*primary) for primary in SMPTE_C]).T
    light = numpy.linalg.solve(primaries, xyz(*PUBLISHED[kelvin]))
    colour = primaries @ (light * (volts(gains) / volts(calibrated)) ** 2.4)
    return colour[:2] / colour.sum(), colour[1]


def run_white(tool, calibrated, *args):
    """Returns the report and the gains of "white --dry-run", for a profile with the calibrated
    gains.
    """
    path = tool.file("[ka2504]\nred_gain={}\ngreen_gain={}\nblue_gain={}".format(*calibrated))
    report = json.loads(tool.ok("white", "--json", "--dry-run", "--profile", path, *args))
    return report, [report["white"][f"{colour}_gain"] for colour in ("red", "green", "blue")]


def test_colour_temperatures_give_the_published_chromaticities(tool):
    for kelvin, xy in PUBLISHED.items():
        report, _ = run_white(tool, (128, 128, 128), kelvin)
        assert numpy.allclose((report["white"]["x"], report["white"]["y"]), xy, atol=0.0002)


def test_gains_give_the_published_whites(tool):
    calibrated = (150, 135, 120)
    for start in PUBLISHED:
        for kelvin, want in PUBLISHED.items():
            _, gains = run_white(tool, calibrated, kelvin, "--from", start)
            xy, luminance = emitted(gains, calibrated, start)
            assert numpy.allclose(xy, want, atol=0.002) and abs(luminance - 1) < 0.01


def test_clipping_scales_all_three(tool):
    for calibrated, kelvin, end in [((250, 250, 250), 9300, 255), ((5, 5, 5), 5000, 0)]:
        report, gains = run_white(tool, calibrated, kelvin)
        assert gains[2] == end and "scaled" in report["notes"][0]
        assert numpy.allclose(emitted(gains, calibrated, 6500)[0], PUBLISHED[kelvin], atol=0.003)


def test_impossible_white_is_refused(tool):
    path = tool.file("[ka2504]\nred_gain=0\ngreen_gain=128\nblue_gain=255")
    assert "further apart" in tool.run("white", 9300, "--dry-run", "--profile", path).stderr


def test_names_and_chromaticities_are_targets(tool):
    calibrated = (150, 135, 120)
    for kelvin, xy in PUBLISHED.items():
        by_name = run_white(tool, calibrated, f"d{kelvin // 100}")
        assert by_name == run_white(tool, calibrated, kelvin)

        report, gains = run_white(tool, calibrated, "{},{}".format(*xy), "--from", "D93")
        assert [report["white"][key] for key in ("x", "y", "kelvin")] == [*xy, None]
        assert numpy.allclose(emitted(gains, calibrated, 9300)[0], xy, atol=0.002)

    for target in "D", "D30", "0.3", "0.64,0.33", "0.3,0.3,0.3", "0,3127,0,3290", "nan,nan", "3,4":
        assert tool.run("white", target).returncode == 2, target


def test_a_profile_holds_a_chromaticity(tool):
    text = tool.ok("check", tool.file("[white]\nxy = .283, .297\n[white 0.3,0.31]\nred_gain=1"))
    assert text == ("version = 2\n\n[white]\nxy = 0.2830,0.2970\n\n"
                    "[white 0.3000,0.3100]\nred_gain = 1\n")
    assert tool.ok("check", tool.file(text)) == text
    assert tool.ok("check", tool.file("[white]\nxy = D93")) == (
        "version = 2\n\n[white]\nkelvin = 9300\n")


def test_a_released_profile_keeps_its_calibration_at_any_saved_white(tool):
    """Earlier releases did not record the base's white point, so it is inferred from the gains."""
    calibrated = (150, 135, 120)
    for kelvin in 4000, 5000, 7213, 7500, 9300, 12345:
        saved = run_white(tool, calibrated, kelvin)[1]
        assert released_calibration(tool, calibrated, saved) == calibrated


def test_a_small_edit_of_a_released_profile_is_the_new_calibration(tool):
    calibrated = (150, 135, 120)
    for kelvin in 6350, 6600, 6700:
        edited = tuple(run_white(tool, calibrated, kelvin)[1])
        assert edited != calibrated and released_calibration(tool, calibrated, edited) == edited


def released_calibration(tool, calibrated, base):
    """Returns the 6500 K gains that rasterctl finds in a profile in an earlier release's form."""
    gains = "red_gain={}\ngreen_gain={}\nblue_gain={}\n"
    path = tool.file(f"[ka2504]\n{gains.format(*base)}[white]\nkelvin=6500\n"
                     + gains.format(*calibrated))
    report = json.loads(tool.ok("white", "--json", "--dry-run", "--profile", path, 6500))
    return tuple(report["white"][f"{colour}_gain"] for colour in ("red", "green", "blue"))
