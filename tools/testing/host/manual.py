# SPDX-License-Identifier: GPL-2.0-only
"""Builds the config.txt that the owner of a Pi 4 gets from each of the manual's routes."""

import pathlib
import re
import textwrap

MANUAL = pathlib.Path(__file__).parents[3] / "Documentation"
# What "rasterctl import" would print for the simulated monitor
IMPORTED_CRT = "dtparam=b_plus=58,b_plus_max=58,b_plus_safe=24\n"
IMPORTED_CHASSIS = "dtparam=line_min=30000,line_max=70000\n"


def config_block(page, containing):
    """Returns the one literal block of config.txt lines on that page which has that text."""
    blocks = re.findall(r"::\n\n((?: +dt(?:overlay|param)=.*\n)+)",
                        (MANUAL / f"{page}.rst").read_text())
    found, = (each for each in blocks if containing in each)
    return textwrap.dedent(found)


def pi4(crt, chassis):
    """Returns pi4.txt, with these lines in place of its two "Put ... here" comments."""
    lines = iter([crt, chassis])
    return re.sub(r"^# Put .*\n", lambda _: next(lines), (MANUAL / "config/pi4.txt").read_text(),
                  flags=re.MULTILINE)


def living_controller():
    recorded = "".join(config_block("hardware", name) for name in ("band1", "h_size", "degauss"))
    return pi4(IMPORTED_CRT + config_block("hardware", "b_plus"), IMPORTED_CHASSIS + recorded)


def dead_controller():
    return pi4(config_block("dead-controller", "b_plus"), config_block("dead-controller", "band1"))


def arcade():
    return re.sub(r"dtoverlay=vc4-kms-dpi-generic.*\n.*\n",
                  config_block("raspberry-pi", "clock-frequency=13500000"),
                  pi4(IMPORTED_CRT, config_block("raspberry-pi", "frame_max=65")))


def bench():
    return pi4("", "").partition("dtoverlay=raster-crt")[0] + config_block("bench", "raster-crt")


def panel():
    return (MANUAL / "config/panel.txt").read_text()


ROUTES = {"owner": living_controller, "dead-controller": dead_controller, "arcade": arcade,
          "bench": bench, "panel": panel}
