# SPDX-License-Identifier: GPL-2.0-only
"""Tests make, make install and make uninstall, in $CHECKOUT against the kernel in $HEADERS."""

import os
import subprocess

MODULES = {"raster-core", "ka2504", "kb2512", "add8502", "raster-chassis", "raster-sim"}


def make(*args):
    return subprocess.run(["make", "-s", "-j2", "-C", os.environ["CHECKOUT"], *args], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def files(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if not path.is_dir()}


def test_missing_headers_name_the_package():
    result = make("KDIR=/lib/modules/6.12.0-none/build")
    assert result.returncode
    assert "apt install linux-headers-6.12.0-none" in result.stdout


def test_install_and_uninstall_follow_destdir_prefix_and_kdir(tmp_path):
    where = [f"DESTDIR={tmp_path}", "PREFIX=/opt/crt", f"KDIR={os.environ['HEADERS']}",
             "CONFIG_DEBUG_INFO_BTF_MODULES="]

    result = make("install", *where)
    assert result.returncode == 0, result.stdout

    installed = files(tmp_path)
    modules = {name for name in installed if name.startswith("lib/modules/6.12.")}
    assert {os.path.basename(name).split(".")[0] for name in modules if ".ko" in name} == MODULES
    assert all(name.startswith("opt/crt/") for name in installed - modules)
    assert {"opt/crt/share/man/man1/rasterctl.1",
            "opt/crt/share/raster/overlays/raster-crt.dtbo"} < installed

    prefix = tmp_path / "opt/crt"
    subprocess.run([prefix / "bin/rasterctl", "--version"], check=True)
    for name in "udev/rules.d/70-rasterctl.rules", "systemd/system/rasterctl-watch.service":
        assert "/opt/crt/bin/rasterctl" in (prefix / "lib" / name).read_text()

    result = make("uninstall", *where)
    assert result.returncode == 0, result.stdout
    assert files(tmp_path) == set()
