# SPDX-License-Identifier: GPL-2.0-only
"""Tests the Raspberry Pi overlays on the device trees in TREES, and against $SCHEMAS."""

import os
import subprocess

import libfdt

from job_files import TREES
from overlay_parameters import read_cells, read_prop, with_parameters

PI_4 = TREES / "bcm2711-rpi-4-b.dtb"
I2C1, I2C3, SPI0 = "/soc/i2c@7e804000", "/soc/i2c@7e205600", "/soc/spi@7e204000"


def merge(base, result, overlays):
    """Applies the overlays to base, and returns the tree that it writes to result.

    overlays maps each name to its parameters.
    """
    files = []
    for name, parameters in overlays.items():
        files.append(TREES / f"raster-{name}.dtbo")
        if parameters:
            changed = with_parameters(files[-1].read_bytes(), base.read_bytes(), parameters)
            files[-1] = result.with_suffix(f".{name}.dtbo")
            files[-1].write_bytes(changed)
    subprocess.run(["fdtoverlay", "-i", base, "-o", result, *files], check=True)
    return libfdt.Fdt(result.read_bytes())


def schema_errors(*trees):
    """Returns dt-validate's findings about Raster's nodes and their buses.

    The rest are dropped, since the schemas do not cover the Pi's own nodes.
    """
    output = subprocess.run(["dt-validate", "-s", os.environ["SCHEMAS"], *trees], text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True).stdout
    ours = "deflection@", "amplifier@", "dac@", "spidev@", "i2c@7e804000", "spi@7e204000"
    ours += ("crt-chassis",)
    return [line for line in output.splitlines() if any(node in line for node in ours)]


def test_the_crt_and_panel_overlays_apply_to_three_generations_of_pi(tmp_path):
    bases = sorted(TREES.glob("bcm*.dtb"))
    assert len(bases) == 4

    for base in bases:
        tree = merge(base, tmp_path / base.name, {"crt": {}, "add8502": {}})
        assert read_prop(tree, I2C1, "status") == read_prop(tree, SPI0, "status") == b"okay\0"
        assert read_cells(tree, I2C1, "clock-frequency")[0] <= 200000
        assert read_cells(tree, f"{I2C1}/deflection", "reg") == (0x46,)
        assert read_cells(tree, f"{I2C1}/amplifier", "reg") == (0x6e,)
        assert read_prop(tree, f"{SPI0}/dac@0", "compatible") == b"adi,add8502\0"

    assert schema_errors(*(tmp_path / base.name for base in bases)) == []


def test_every_parameter_lands_in_its_property(tmp_path):
    pins = {"psk": 22, "gs1": 23, "gs2": 24, "rev1": 25, "rev2": 26, "cm": 27, "cv4": 16}
    tree = merge(PI_4, tmp_path / "pi.dtb", {
        "crt": {"bus": I2C3, "kb2512": "on", "ka2504": "off", "hlock": 17, "h_duty": 9,
                "free_run": 12, "b_plus": 58, "b_plus_max": 70, "b_plus_safe": 24,
                "b_plus_slew": 100, "heartbeat": 18, "single_writes": "on"},
        "add8502": {"bus": "/soc/spi@7e215080", "cs": 1, "speed": 5000000, **pins},
    })
    gpio, = read_cells(tree, "/soc/gpio", "phandle")

    for name, value in {"hlock-gpios": (gpio, 17, 0), "heartbeat-gpios": (gpio, 18, 0),
                        "samsung,h-duty": (9,),
                        "samsung,free-run-frequency": (12,), "samsung,b-plus": (58,),
                        "samsung,b-plus-range": (0, 70), "samsung,b-plus-safe": (24,),
                        "samsung,b-plus-slew-rate": (100,)}.items():
        assert read_cells(tree, f"{I2C3}/deflection", name) == value
    assert read_prop(tree, f"{I2C3}/amplifier", "status") == b"disabled\0"
    assert read_prop(tree, f"{I2C3}/amplifier", "samsung,single-writes") == b""

    dac = "/soc/spi@7e215080/dac@1"
    assert read_cells(tree, dac, "reg") == (1,)
    assert read_cells(tree, dac, "spi-max-frequency") == (5000000,)
    assert read_prop(tree, "/soc/spi@7e215080/spidev@1", "status") == b"disabled\0"
    for pin, line in pins.items():
        assert read_cells(tree, dac, f"{pin}-gpios") == (gpio, line, pin == "psk")

    assert schema_errors(tmp_path / "pi.dtb") == []


def with_chassis(tmp_path, parameters):
    merge(PI_4, tmp_path / "crt.dtb", {"crt": {}})
    return merge(tmp_path / "crt.dtb", tmp_path / "pi.dtb", {"chassis": parameters})


def test_every_chassis_parameter_lands_in_its_property(tmp_path):
    tree = with_chassis(tmp_path, {
        "bus": I2C3, "hsync": 24, "vsync": 25, "divider": 128, "line_min": 30000,
        "line_max": 71000, "frame_min": 48, "frame_max": 120, "band1": 36000, "band2": 44000,
        "band3": 52000, "caps0": 6, "caps1": 5, "caps2": 4, "caps3": 2, "degauss": 3000,
        "cooling": 600000, "h_size": 100, "h_size_min": 40, "h_size_max": 220, "rotation": 120,
        "rotation_min": 90, "rotation_max": 160,
    })
    gpio, deflection, expander, pwms = (read_cells(tree, path, "phandle")[0] for path in (
        "/soc/gpio", f"{I2C1}/deflection", f"{I2C3}/gpio@20", f"{I2C3}/pwm@40"))

    for name, value in {
        "raster,deflection": (deflection,), "hsync-gpios": (gpio, 24, 0),
        "vsync-gpios": (gpio, 25, 0), "raster,hsync-divider": (128,),
        "raster,line-rate-range-hz": (30000, 71000), "raster,frame-rate-range-hz": (48, 120),
        "s-capacitor-gpios": (expander, 0, 0, expander, 1, 0, expander, 2, 0),
        "raster,s-capacitor-bands": (0, 6, 36000, 5, 44000, 4, 52000, 2),
        "degauss-gpios": (expander, 7, 0), "raster,degauss-ms": (3000,),
        "raster,degauss-cooling-ms": (600000,), "pwms": (pwms, 0, 983040, pwms, 1, 983040),
        "raster,h-size": (100,), "raster,h-size-range": (40, 220), "raster,rotation": (120,),
        "raster,rotation-range": (90, 160),
    }.items():
        assert read_cells(tree, "/crt-chassis", name) == value
    for device in ("gpio@20", "pwm@40"):
        assert read_prop(tree, f"{I2C3}/{device}", "status") == b"okay\0"
    assert schema_errors(tmp_path / "pi.dtb") == []


def test_a_chassis_has_only_the_parts_that_are_named(tmp_path):
    tree = with_chassis(tmp_path, {"line_min": 15000, "line_max": 16500})
    for name in ("hsync-gpios", "s-capacitor-gpios", "degauss-gpios", "pwms"):
        assert read_prop(tree, "/crt-chassis", name) is None
    assert read_prop(tree, f"{I2C1}/gpio@20", "status") == b"disabled\0"
    assert schema_errors(tmp_path / "pi.dtb") == []

    with_chassis(tmp_path, {"hsync": 24})
    assert "raster,line-rate-range-hz" in "".join(schema_errors(tmp_path / "pi.dtb"))


def test_schemas_refuse_bad_parameters(tmp_path):
    merge(PI_4, tmp_path / "pi.dtb", {"crt": {"b_plus": 128}, "add8502": {"speed": 20000000}})
    found = "\n".join(schema_errors(tmp_path / "pi.dtb"))
    assert "samsung,b-plus" in found and "spi-max-frequency" in found
