# SPDX-License-Identifier: GPL-2.0-only
"""owner_tree.py ROUTE OVERLAYS TREE: configures TREE as that route of the manual says.

OVERLAYS is the folder with the project's own. Those of the firmware are left out, since they
need a Pi's controllers, and the simulator's buses stand in for those on plain pins.
"""

import pathlib
import sys

from config_txt import apply_overlay, overlays
from manual import ROUTES

if __name__ == "__main__":
    for name, parameters in overlays("4-b", ROUTES[sys.argv[1]]()):
        if name in ("raster-crt", "raster-chassis", "raster-add8502"):
            apply_overlay(pathlib.Path(sys.argv[2]) / f"{name}.dtbo", parameters,
                          pathlib.Path(sys.argv[3]))
