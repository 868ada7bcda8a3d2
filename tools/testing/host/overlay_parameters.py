# SPDX-License-Identifier: GPL-2.0-only
"""Applies an overlay's __overrides__, as the Raspberry Pi's firmware is documented to.

Only the forms that Raster's overlays and the stand-ins use are known. Debian has no dtmerge.
"""

import ctypes
import re
import struct
import sys

import libfdt

STATUS = {"on": "okay", "off": "disabled"}

# Debian 12's libfdt drops references to None that it never took, until Python aborts.
if sys.version_info < (3, 12):
    ctypes.c_ssize_t.from_address(id(None)).value += 1 << 28


def read_prop(tree, path, name):
    """Returns the bytes of a property, or None if the node lacks it."""
    value = tree.getprop(tree.path_offset(path), name, quiet=[libfdt.NOTFOUND])
    return None if isinstance(value, int) else bytes(value)


def read_cells(tree, path, name):
    value = read_prop(tree, path, name)
    return struct.unpack(f">{len(value) // 4}I", value)


def properties(tree, path):
    """Yields the node's properties, or nothing if there is no such node."""
    offset = tree.path_offset(path, quiet=[libfdt.NOTFOUND])
    if offset >= 0:
        offset = tree.first_property_offset(offset, quiet=[libfdt.NOTFOUND])
    while offset >= 0:
        yield tree.get_property_by_offset(offset)
        offset = tree.next_property_offset(offset, quiet=[libfdt.NOTFOUND])


def set_cell(tree, node, name, offset, cell):
    """Sets the cell at that byte offset of a property, which is created or extended if need be."""
    old = tree.getprop(node, name, quiet=[libfdt.NOTFOUND])
    value = bytearray(b"" if isinstance(old, int) else old).ljust(offset + 4, b"\0")
    value[offset:offset + 4] = cell
    tree.setprop(node, name, bytes(value))


def resolve_labels(overlay, base):
    """Replaces the overlay's references to labels with the base tree's phandles.

    The firmware does this first, so that a parameter can copy a phandle of the base.
    """
    for label, uses in [(p.name, bytes(p)) for p in properties(overlay, "/__fixups__")]:
        phandle = read_prop(base, read_prop(base, "/__symbols__", label)[:-1].decode(), "phandle")
        for use in uses[:-1].decode().split("\0"):
            path, name, offset = use.split(":")
            set_cell(overlay, overlay.path_offset(path), name, int(offset), phandle)
    overlay.del_node(overlay.path_offset("/__fixups__"))


def enable_fragment(overlay, order):
    """Turns the dormant fragment that an order such as "+1" names into an active one.

    Its node in __local_fixups__ is renamed too: the firmware has relocated the phandles by this
    point, but fdtoverlay has yet to.
    """
    assert order[0] == "+"
    for top in ("", "/__local_fixups__"):
        path = f"{top}/fragment@{order[1:]}/__dormant__"
        node = overlay.path_offset(path, quiet=[libfdt.NOTFOUND])
        if node >= 0:
            overlay.set_name(node, "__overlay__")


def set_parameter(overlay, parameter, value):
    """Applies the value to each target that __overrides__ lists for the parameter."""
    rest = read_prop(overlay, "/__overrides__", parameter)
    while rest:
        phandle = int.from_bytes(rest[:4], "big")
        target, rest = rest[4:].split(b"\0", 1)
        if not phandle:
            enable_fragment(overlay, target.decode())
            continue
        node = overlay.node_offset_by_phandle(phandle)
        name, kind, offset, fixed = re.fullmatch(r"([^:?=]+)([:?]?)(\d*)(=.*)?",
                                                 target.decode()).groups()
        if kind == "?" and (fixed == "=0" or value == "off"):
            overlay.delprop(node, name, quiet=[libfdt.NOTFOUND])
        elif kind == "?":
            assert (fixed, value) == (None, "on")
            overlay.setprop(node, name, b"")
        elif name == "status":
            overlay.setprop_str(node, name, fixed[1:] if fixed else STATUS[value])
        elif not kind:
            overlay.setprop_str(node, name, value)
        elif fixed == "=":
            set_cell(overlay, node, name, int(offset), rest[:4])
            rest = rest[4:]
        else:
            number = int(fixed[1:] if fixed else value)
            set_cell(overlay, node, name, int(offset), number.to_bytes(4, "big"))
            if name == "reg":
                overlay.set_name(node, f"{overlay.get_name(node).split('@')[0]}@{number:x}")


def with_parameters(overlay_bytes, base_bytes, parameters):
    """Returns the overlay with those parameters applied, ready for fdtoverlay."""
    overlay = libfdt.Fdt(overlay_bytes)
    overlay.resize(2 * len(overlay_bytes))
    resolve_labels(overlay, libfdt.Fdt(base_bytes))
    for parameter, value in parameters.items():
        set_parameter(overlay, parameter, str(value))
    # Only the firmware knows of dormant nodes, and their labels would be in fdtoverlay's way.
    for label in [p.name for p in properties(overlay, "/__symbols__") if b"__dormant__" in p]:
        overlay.delprop(overlay.path_offset("/__symbols__"), label)
    return overlay.as_bytearray()
