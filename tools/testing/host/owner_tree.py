# SPDX-License-Identifier: GPL-2.0-only
"""owner_tree.py OVERLAYS TREE: configures TREE as the manual tells an owner of a Pi 4 to.

OVERLAYS is the folder with the project's own. Those of the firmware are left out, since they
need a Pi's controllers.
"""

import pathlib
import re
import sys

from config_txt import apply_overlay, overlays

MANUAL = pathlib.Path(__file__).parents[3] / "Documentation"
# What "rasterctl import" would print for the simulated monitor
IMPORTED_CRT = "dtparam=b_plus=58,b_plus_max=58,b_plus_safe=24\n"
IMPORTED_CHASSIS = "dtparam=line_min=30000,line_max=70000\n"


def owners_config():
    outputs = re.findall(r"^  (dtparam=(?:band1|degauss)=.*\n)",
                         (MANUAL / "raspberry-pi.rst").read_text(), re.MULTILINE)
    assert len(outputs) == 2, outputs
    lines = iter([IMPORTED_CRT, IMPORTED_CHASSIS + "".join(outputs)])
    return re.sub(r"^# Put .*\n", lambda _: next(lines), (MANUAL / "config/pi4.txt").read_text(),
                  flags=re.MULTILINE)


if __name__ == "__main__":
    for name, parameters in overlays(owners_config()):
        if name.startswith("raster-"):
            apply_overlay(pathlib.Path(sys.argv[1]) / f"{name}.dtbo", parameters,
                          pathlib.Path(sys.argv[2]))
