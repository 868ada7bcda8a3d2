# SPDX-License-Identifier: GPL-2.0-only
"""Tests the manual's config.txt files, by merging them into the device trees in TREES."""

import collections
import html
import pathlib
import re

import libfdt
from pytest import approx

from config_txt import LINE_LIMIT, merge
from job_files import TREES
from manual import arcade, config_block
from overlay_parameters import properties, read_cells, read_prop

TOP = pathlib.Path(__file__).parents[3]
CONFIGS = {path.stem: path.read_text() for path in (TOP / "Documentation/config").glob("*.txt")}
BOARDS = {"zero-2-w": "pi3", "3-b": "pi3", "4-b": "pi4", "5-b": "pi5"}
DPI = {pin: ["dpi-panel"] for pin in range(22)}

# Parameters for every part of a chassis, and the service values that an import prints
CHASSIS = "dtparam=line_min=30000,line_max=71000\ndtparam=band1=36000,degauss=3000,h_size=128\n"
SERVICE = "dtparam=h_duty=10,free_run=12,b_plus=58,b_plus_max=62,b_plus_safe=24\n"


def enabled_nodes(tree, path="/"):
    """Yields the paths of the enabled nodes at and below path."""
    if read_prop(tree, path, "status") in (None, b"okay\0"):
        yield path
        child = tree.first_subnode(tree.path_offset(path), quiet=[libfdt.NOTFOUND])
        while child >= 0:
            yield from enabled_nodes(tree, f"{path.rstrip('/')}/{tree.get_name(child)}")
            child = tree.next_subnode(child, quiet=[libfdt.NOTFOUND])


def group_pins(tree, group):
    """Yields the GPIO numbers of a pin control group."""
    for path in enabled_nodes(tree, group):
        if read_prop(tree, path, "brcm,pins"):
            yield from read_cells(tree, path, "brcm,pins")
        yield from map(int, re.findall(rb"gpio(\d+)", read_prop(tree, path, "pins") or b""))


def pin_users(tree):
    """Returns, for each of GPIO 0 to 27 that is in use, the names of the nodes that use it."""
    controller = read_prop(tree, "/__symbols__", "gpio")[:-1].decode()
    paths = {read_prop(tree, path, "phandle"): path for path in enabled_nodes(tree, controller)}
    users = collections.defaultdict(list)
    for path in enabled_nodes(tree):
        pins = []
        for name in [each.name for each in properties(tree, path) if each and "__" not in path]:
            if name == "pinctrl-0":
                for phandle in read_cells(tree, path, name):
                    pins += group_pins(tree, paths[phandle.to_bytes(4, "big")])
            elif name.endswith("gpios"):
                words = read_cells(tree, path, name)
                pins += [pin for phandle, pin in zip(words[::3], words[1::3])
                         if (phandle,) == read_cells(tree, controller, "phandle")]
        for pin in pins:
            users[pin].append(re.sub(r".*/|@.*|-(raster|\d)$", "", path))
    return {pin: sorted(names) for pin, names in users.items() if pin < 28}


def find(tree, compatible):
    """Returns the paths of the enabled nodes that have this compatible string."""
    return [path for path in enabled_nodes(tree)
            if read_prop(tree, path, "compatible") == compatible + b"\0"]


def bus_hz(tree, device):
    bus = device.rpartition("/")[0]
    if read_prop(tree, bus, "compatible") == b"i2c-gpio\0":
        return 500000 // read_cells(tree, bus, "i2c-gpio,delay-us")[0]
    return read_cells(tree, bus, "clock-frequency")[0]


def with_import(config):
    """Returns the config with SERVICE and CHASSIS in the places that its comments mark."""
    marked = re.sub(r"^#.* raster-crt here.*\n", SERVICE, config, flags=re.MULTILINE)
    return re.sub(r"^#.* raster-chassis here.*\n", CHASSIS, marked, flags=re.MULTILINE)


def test_no_pin_is_used_twice_and_all_boards_are_wired_alike(tmp_path):
    for board, name in BOARDS.items():
        for config in CONFIGS[name], with_import(CONFIGS[name]):
            assert pin_users(merge(TREES, board, config, tmp_path / "pi.dtb")) == DPI | {
                22: ["i2c"], 23: ["i2c"], 24: ["deflection"], 25: ["crt-chassis"],
                26: ["crt-chassis"], 27: ["deflection"]}, board
        assert pin_users(merge(TREES, board, CONFIGS["panel"], tmp_path / "pi.dtb")) == DPI | {
            22: ["spi"], 23: ["spi"], 24: ["spi"], 25: ["dac"]}, board


def test_the_default_buses_do_collide_with_video(tmp_path):
    config = "dtoverlay=vc4-kms-dpi-generic\ndtoverlay=raster-crt,hlock=17\n"
    for board in BOARDS:
        users = pin_users(merge(TREES, board, config, tmp_path / "pi.dtb"))
        assert [users[pin] for pin in (2, 10, 17)] == [
            ["dpi-panel", "i2c"], ["dpi-panel", "spi"], ["deflection", "dpi-panel"]]

    users = pin_users(merge(TREES, "5-b", "enable_uart=0\n" + config, tmp_path / "pi.dtb"))
    assert users[14] == ["dpi-panel", "serial"]


def test_every_device_is_on_one_enabled_bus_of_100_khz(tmp_path):
    for board, name in BOARDS.items():
        tree = merge(TREES, board, with_import(CONFIGS[name]), tmp_path / "pi.dtb")
        devices = [find(tree, compatible)[0] for compatible in (
            b"samsung,kb2512", b"samsung,ka2504", b"microchip,mcp23008", b"nxp,pca9685-pwm")]
        assert len({path.rpartition("/")[0] for path in devices}) == 1
        assert bus_hz(tree, devices[0]) == 100000
        assert read_cells(tree, devices[0], "samsung,b-plus-range") == (0, 62)
        assert read_cells(tree, "/crt-chassis", "raster,line-rate-range-hz") == (30000, 71000)


def dpi_timing(tree):
    """Returns the pixel clock, pixels in a line, lines in a frame, and the two polarities."""
    timing = {each.name: each.as_uint32() for each in properties(tree, "/dpi-panel/panel-timing")}
    totals = (sum(timing[axis + part] for part in (
        "active", "front-porch", "sync-len", "back-porch")) for axis in "hv")
    return timing["clock-frequency"], *totals, timing["hsync-active"], timing["vsync-active"]


def sent_clock(board, hz):
    """Returns the rate that the board sends, and whether its divisor is whole.

    This follows bcm2835_clock_choose_div() and bcm2835_clock_determine_rate() in the kernel's
    clk-bcm2835.c, for a divisor of 4 and 8 bits. A Pi 5 has a PLL of its own for DPI.
    """
    if board == "5-b":
        return hz, True
    results = []
    for parent in (54_000_000, 750_000_000) if board == "4-b" else (19_200_000, 500_000_000):
        divisor = min(max((parent << 12) // (hz // 1000 * 1000) & ~0xf, 0x1000), 0xfff0)
        results.append(((parent << 8) // (divisor >> 4), not divisor & 0xfff))
    return min(results, key=lambda result: abs(result[0] - hz))


def exact_rates(board, tree):
    """Returns the line rate and the frame rate, if the board makes the tree's clock exactly."""
    clock, pixels, lines, *_ = dpi_timing(tree)
    assert sent_clock(board, clock) == (clock, True), board
    return clock / pixels, clock / pixels / lines


def test_the_rule_for_the_clock_gives_what_owners_have_measured():
    # 640x480 comes out at 24 kHz on a Pi 3, and with jitter on a Pi 4.
    assert sent_clock("3-b", 25_175_000) == (800 * 24_000, True)
    assert sent_clock("4-b", 25_175_000) == (approx(25_175_000, rel=0.001), False)


def test_the_first_mode_is_vga_and_the_chassis_takes_little_else(tmp_path):
    for board, name in BOARDS.items():
        tree = merge(TREES, board, CONFIGS[name], tmp_path / "pi.dtb")

        # VESA DMT, 640x480 at 60 Hz: 31.469 kHz, 525 lines, both syncs negative
        line_hz, _ = exact_rates(board, tree)
        assert (line_hz, *dpi_timing(tree)[2:]) == (approx(31469, rel=0.001), 525, 0, 0)
        low, high = read_cells(tree, "/crt-chassis", "raster,line-rate-range-hz")
        assert 30000 < low < line_hz < high < 33000


def test_every_model_makes_the_panels_clock(tmp_path):
    for board in BOARDS:
        tree = merge(TREES, board, CONFIGS["panel"], tmp_path / "pi.dtb")
        assert 45 < exact_rates(board, tree)[1] < 65


def test_the_manuals_other_modes(tmp_path):
    for board in BOARDS:
        # The rates of VESA DMT's 800x600 at 60 Hz
        tree = merge(TREES, board, config_block("raspberry-pi", "vactive=600"), tmp_path / "pi.dtb")
        assert exact_rates(board, tree) == approx((37879, 60.317), rel=0.0001)
        assert dpi_timing(tree)[3:] == (1, 1)

        # The rates of CTA-861's format 8
        clock = 9600000 if BOARDS[board] == "pi3" else 13500000
        tree = merge(TREES, board, config_block("raspberry-pi", f"clock-frequency={clock}"),
                     tmp_path / "pi.dtb")
        assert exact_rates(board, tree) == approx((15734, 60.054), rel=0.001)
        assert dpi_timing(tree)[3:] == (0, 0)

    tree = merge(TREES, "4-b", arcade(), tmp_path / "pi.dtb")
    assert read_cells(tree, "/crt-chassis", "raster,line-rate-range-hz") == (15000, 16500)


def test_the_manuals_table_has_only_exact_clocks():
    page = (TOP / "Documentation/raspberry-pi.rst").read_text()
    for board, model in ("3-b", "Zero 2 W, 3"), ("4-b", "4"):
        row, = re.findall(rf"^{model}  +(\d[\d., ]+)  ", page, re.MULTILINE)
        for hz in [round(float(each) * 1e6) for each in row.split(",")]:
            assert sent_clock(board, hz) == (hz, True), board


def test_the_lines_for_a_video_board_on_gpio_20_to_25(tmp_path):
    video = {pin: ["dpi-panel"] for pin in [*range(10), *range(12, 18), *range(20, 26)]}
    for board, name in BOARDS.items():
        config = (CONFIGS[name].partition("# I2C")[0] + "dtparam=rgb666-padhi\n"
                  + config_block("raspberry-pi", "sda=10"))
        assert pin_users(merge(TREES, board, config, tmp_path / "pi.dtb")) == video | {
            10: ["i2c"], 11: ["i2c"], 26: ["crt-chassis"], 27: ["deflection"]}, board


def manual_texts():
    return [path.read_text() for path in [TOP / "README.md", *TOP.glob("Documentation/*.rst")]]


def test_no_line_is_longer_than_the_firmware_reads():
    lines = [line for config in CONFIGS.values() for line in config.splitlines()]
    lines += re.findall(r"^ *(dt(?:overlay|param)=.*)", "\n".join(manual_texts()), re.MULTILINE)
    assert len(lines) > 60 and max(map(len, lines)) <= LINE_LIMIT


def test_the_manual_names_no_bus_that_is_not_tested(tmp_path):
    def buses(texts):
        return set(re.findall(r"\bbus=([\w/@-]+)", "\n".join(texts)))

    assert buses(manual_texts()) == buses(CONFIGS.values()) | {"spi0"}
    tree = merge(TREES, "5-b", "dtoverlay=raster-add8502,bus=spi0", tmp_path / "pi.dtb")
    assert find(tree, b"adi,add8502") and pin_users(tree)[10] == ["spi"]


def test_the_buses_on_plain_pins_can_move(tmp_path):
    users = pin_users(merge(TREES, "3-b", "dtoverlay=raster-i2c,sda=5,scl=6\n"
                            "dtoverlay=raster-spi,sck=12,mosi=13,cs=16", tmp_path / "pi.dtb"))
    assert [users[pin] for pin in (5, 6, 12, 13, 16)] == [["i2c"]] * 2 + [["spi"]] * 3


def test_the_diagram_shows_the_configs_pins():
    source = (TOP / "Documentation/images/wiring.dot").read_text()
    picture = (TOP / "Documentation/images/wiring.svg").read_text()
    pins = dict(re.findall(r"\b(hlock|hsync|vsync|heartbeat)=(2\d)\b", CONFIGS["pi4"]),
                sda="22", scl="23")

    assert dict(re.findall(r'(\w+) \[label="GPIO (\d+),', source)) == pins
    for label in re.findall(r'label="(.*?)"', source):
        assert all(f">{line}<" in html.unescape(picture) for line in label.split(r"\n"))
