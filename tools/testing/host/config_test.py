# SPDX-License-Identifier: GPL-2.0-only
"""The manual's config.txt files, merged into the trees in $TREES."""

import collections
import html
import os
import pathlib
import re

import libfdt

from config_txt import LINE_LIMIT, merge
from manual import arcade, block
from overlay_parameters import cells, properties, read

TREES = pathlib.Path(os.environ["TREES"])
TOP = pathlib.Path(__file__).parents[3]
CONFIGS = {path.stem: path.read_text() for path in (TOP / "Documentation/config").glob("*.txt")}
BOARDS = {"zero-2-w": "pi3", "3-b": "pi3", "4-b": "pi4", "5-b": "pi5"}
DPI = {pin: ["dpi-panel"] for pin in range(22)}

# Every part of a chassis, and the lines of an import
CHASSIS = "dtparam=line_min=30000,line_max=71000\ndtparam=band1=36000,degauss=3000,h_size=128\n"
SERVICE = "dtparam=h_duty=10,free_run=12,b_plus=58,b_plus_max=62,b_plus_safe=24\n"


def nodes(tree, path="/"):
    """The paths of the enabled ones"""
    if read(tree, path, "status") in (None, b"okay\0"):
        yield path
        child = tree.first_subnode(tree.path_offset(path), quiet=[libfdt.NOTFOUND])
        while child >= 0:
            yield from nodes(tree, f"{path.rstrip('/')}/{tree.get_name(child)}")
            child = tree.next_subnode(child, quiet=[libfdt.NOTFOUND])


def group_pins(tree, group):
    for path in nodes(tree, group):
        if read(tree, path, "brcm,pins"):
            yield from cells(tree, path, "brcm,pins")
        yield from map(int, re.findall(rb"gpio(\d+)", read(tree, path, "pins") or b""))


def header(tree):
    """For each of GPIO 0 to 27 that is in use, the names of the nodes that use it"""
    controller = read(tree, "/__symbols__", "gpio")[:-1].decode()
    paths = {read(tree, path, "phandle"): path for path in nodes(tree, controller)}
    users = collections.defaultdict(list)
    for path in nodes(tree):
        pins = []
        for name in [each.name for each in properties(tree, path) if each and "__" not in path]:
            if name == "pinctrl-0":
                for phandle in cells(tree, path, name):
                    pins += group_pins(tree, paths[phandle.to_bytes(4, "big")])
            elif name.endswith("gpios"):
                words = cells(tree, path, name)
                pins += [pin for phandle, pin in zip(words[::3], words[1::3])
                         if (phandle,) == cells(tree, controller, "phandle")]
        for pin in pins:
            users[pin].append(re.sub(r".*/|@.*|-(raster|\d)$", "", path))
    return {pin: sorted(names) for pin, names in users.items() if pin < 28}


def find(tree, compatible):
    return [path for path in nodes(tree) if read(tree, path, "compatible") == compatible + b"\0"]


def bus_hz(tree, device):
    bus = device.rpartition("/")[0]
    if read(tree, bus, "compatible") == b"i2c-gpio\0":
        return 500000 // cells(tree, bus, "i2c-gpio,delay-us")[0]
    return cells(tree, bus, "clock-frequency")[0]


def completed(config):
    marked = re.sub(r"^#.* raster-crt here.*\n", SERVICE, config, flags=re.MULTILINE)
    return re.sub(r"^#.* raster-chassis here.*\n", CHASSIS, marked, flags=re.MULTILINE)


def test_no_pin_is_used_twice_and_all_boards_are_wired_alike(tmp_path):
    for board, name in BOARDS.items():
        for config in CONFIGS[name], completed(CONFIGS[name]):
            assert header(merge(TREES, board, config, tmp_path / "pi.dtb")) == DPI | {
                22: ["i2c"], 23: ["i2c"], 24: ["deflection"], 25: ["crt-chassis"],
                26: ["crt-chassis"]}, board
        assert header(merge(TREES, board, CONFIGS["panel"], tmp_path / "pi.dtb")) == DPI | {
            22: ["spi"], 23: ["spi"], 24: ["spi"], 25: ["dac"]}, board


def test_the_default_buses_do_collide_with_video(tmp_path):
    config = "dtoverlay=vc4-kms-dpi-generic\ndtoverlay=raster-crt,hlock=17\n"
    for board in BOARDS:
        users = header(merge(TREES, board, config, tmp_path / "pi.dtb"))
        assert [users[pin] for pin in (2, 10, 17)] == [
            ["dpi-panel", "i2c"], ["dpi-panel", "spi"], ["deflection", "dpi-panel"]]

    users = header(merge(TREES, "5-b", "enable_uart=0\n" + config, tmp_path / "pi.dtb"))
    assert users[14] == ["dpi-panel", "serial"]


def test_every_device_is_on_one_enabled_bus_of_100_khz(tmp_path):
    for board, name in BOARDS.items():
        tree = merge(TREES, board, completed(CONFIGS[name]), tmp_path / "pi.dtb")
        devices = [find(tree, compatible)[0] for compatible in (
            b"samsung,kb2512", b"samsung,ka2504", b"microchip,mcp23008", b"nxp,pca9685-pwm")]
        assert len({path.rpartition("/")[0] for path in devices}) == 1
        assert bus_hz(tree, devices[0]) == 100000
        assert cells(tree, devices[0], "samsung,b-plus-range") == (0, 62)
        assert cells(tree, "/crt-chassis", "raster,line-rate-range-hz") == (30000, 71000)


def mode(tree):
    """The pixel clock, the pixels in a line, the lines in a frame, and the two polarities"""
    timing = {each.name: each.as_uint32() for each in properties(tree, "/dpi-panel/panel-timing")}
    totals = (sum(timing[axis + part] for part in (
        "active", "front-porch", "sync-len", "back-porch")) for axis in "hv")
    return timing["clock-frequency"], *totals, timing["hsync-active"], timing["vsync-active"]


def test_the_first_mode_is_vga_and_the_chassis_takes_little_else(tmp_path):
    for board, name in BOARDS.items():
        tree = merge(TREES, board, CONFIGS[name], tmp_path / "pi.dtb")

        # VESA DMT, 640x480 at 60 Hz
        assert mode(tree) == (25175000, 800, 525, 0, 0)
        low, high = cells(tree, "/crt-chassis", "raster,line-rate-range-hz")
        assert 30000 < low < 25175000 / 800 < high < 33000


def test_the_manuals_other_modes(tmp_path):
    # VESA DMT, 800x600 at 60 Hz; and CTA-861's format 8 without its doubling of pixels
    second = block("raspberry-pi", "clock-frequency=40000000")
    assert mode(merge(TREES, "4-b", second, tmp_path / "pi.dtb")) == (40000000, 1056, 628, 1, 1)

    tree = merge(TREES, "4-b", arcade(), tmp_path / "pi.dtb")
    assert mode(tree) == (13500000, 858, 262, 0, 0)
    assert cells(tree, "/crt-chassis", "raster,line-rate-range-hz") == (15000, 16500)


def test_the_lines_for_a_video_board_on_gpio_20_to_25(tmp_path):
    video = {pin: ["dpi-panel"] for pin in [*range(10), *range(12, 18), *range(20, 26)]}
    for board, name in BOARDS.items():
        config = (CONFIGS[name].partition("# I2C")[0] + "dtparam=rgb666-padhi\n"
                  + block("raspberry-pi", "sda=10"))
        assert header(merge(TREES, board, config, tmp_path / "pi.dtb")) == video | {
            10: ["i2c"], 11: ["i2c"], 26: ["crt-chassis"], 27: ["crt-chassis"]}, board


def documents():
    return [path.read_text() for path in [TOP / "README.md", *TOP.glob("Documentation/*.rst")]]


def test_no_line_is_cut():
    lines = [line for config in CONFIGS.values() for line in config.splitlines()]
    lines += re.findall(r"^ *(dt(?:overlay|param)=.*)", "\n".join(documents()), re.MULTILINE)
    assert len(lines) > 60 and max(map(len, lines)) <= LINE_LIMIT


def test_the_manual_names_no_bus_that_is_not_tested(tmp_path):
    def buses(texts):
        return set(re.findall(r"\bbus=([\w/@-]+)", "\n".join(texts)))

    assert buses(documents()) == buses(CONFIGS.values()) | {"spi0"}
    tree = merge(TREES, "5-b", "dtoverlay=raster-add8502,bus=spi0", tmp_path / "pi.dtb")
    assert find(tree, b"adi,add8502") and header(tree)[10] == ["spi"]


def test_the_buses_on_plain_pins_can_move(tmp_path):
    users = header(merge(TREES, "3-b", "dtoverlay=raster-i2c,sda=5,scl=6\n"
                         "dtoverlay=raster-spi,sck=12,mosi=13,cs=16", tmp_path / "pi.dtb"))
    assert [users[pin] for pin in (5, 6, 12, 13, 16)] == [["i2c"]] * 2 + [["spi"]] * 3


def test_the_diagram_shows_the_configs_pins():
    source = (TOP / "Documentation/images/wiring.dot").read_text()
    picture = (TOP / "Documentation/images/wiring.svg").read_text()
    pins = dict(re.findall(r"\b(hlock|hsync|vsync)=(2\d)\b", CONFIGS["pi4"]), sda="22", scl="23")

    assert dict(re.findall(r'(\w+) \[label="GPIO (\d+),', source)) == pins
    for label in re.findall(r'label="(.*?)"', source):
        assert all(f">{line}<" in html.unescape(picture) for line in label.split(r"\n"))
