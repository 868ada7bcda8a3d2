# SPDX-License-Identifier: GPL-2.0-only
"""config_txt.py TREES BOARD CONFIG RESULT: merges a tree as a Pi's firmware is documented to.

TREES is the folder that pi/trees.sh fills. A line that this does not know is an error.
"""

import pathlib
import subprocess
import sys

import libfdt

from overlay_parameters import STATUS, read_prop, with_parameters

# The firmware ignores the rest of a longer line.
LINE_LIMIT = 98
# The board's own parameters, and the label of the node that each switches
SWITCHES = {"i2c_arm": "i2c1", "spi": "spi", "i2s": "i2s"}
PI_5_SWITCHES = {"i2c_arm": "i2c1", "spi": "spi", "uart0": "uart0"}
# The model filters, and the boards to which each applies
FILTERS = {"[pi0]": ["zero-w", "zero-2-w"], "[pi3]": ["3-b"], "[pi4]": ["4-b"], "[pi5]": ["5-b"]}


def set_node_status(result, label, status):
    """Sets the status of the node with that label, if the tree in the file result has one."""
    tree = libfdt.Fdt(result.read_bytes())
    path = read_prop(tree, "/__symbols__", label)
    if path:
        subprocess.run(["fdtput", "-t", "s", result, path[:-1], "status", status], check=True)


def lines_for(board, config):
    """Yields the lines of the config that apply to that board, by its [filter] lines."""
    applies = True
    for line in config.splitlines():
        if line.startswith("["):
            applies = line == "[all]" or board in FILTERS[line]
        elif applies:
            yield line


def overlays(board, config):
    """Yields each overlay's name and parameters. The name is empty for the board's own."""
    name, parameters = "", {}
    for line in lines_for(board, config):
        key, _, value = line[:LINE_LIMIT].partition("=")
        items = value.split(",")
        if key == "dtoverlay":
            yield name, parameters
            name, parameters = items.pop(0), {}
        if key in ("dtoverlay", "dtparam"):
            parameters.update(item.split("=") if "=" in item else (item, "on") for item in items)
        elif key == "enable_uart":
            yield key, {"on": value == "1"}
        else:
            assert not line or line.startswith("#"), line
    yield name, parameters


def apply_overlay(source, parameters, tree):
    """Applies the overlay in the file source, with those parameters, to the file tree."""
    overlay = tree.with_suffix(".dtbo")
    overlay.write_bytes(with_parameters(source.read_bytes(), tree.read_bytes(), parameters))
    subprocess.run(["fdtoverlay", "-i", tree, "-o", tree, overlay], check=True)


def merge(trees, board, config, result):
    """Writes the board's tree with the config applied to the file result, and returns that tree."""
    result.write_bytes((trees / f"os-{board}.dtb").read_bytes())
    for name, parameters in overlays(board, config):
        if name == "enable_uart":
            # A Pi 5 has no uart1 on its header, and this line leaves its uart0 as it is.
            set_node_status(result, "uart1", STATUS["on" if parameters["on"] else "off"])
        elif name:
            apply_overlay(trees / f"{name}.dtbo", parameters, result)
        else:
            switches = PI_5_SWITCHES if board == "5-b" else SWITCHES
            for parameter, value in parameters.items():
                set_node_status(result, switches[parameter], STATUS[value])
    return libfdt.Fdt(result.read_bytes())


if __name__ == "__main__":
    merge(pathlib.Path(sys.argv[1]), sys.argv[2], pathlib.Path(sys.argv[3]).read_text(),
          pathlib.Path(sys.argv[4]))
