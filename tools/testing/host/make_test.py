# SPDX-License-Identifier: GPL-2.0-only
"""Tests make, make install and make uninstall in $CHECKOUT, with what job_make prepares."""

import os
import shlex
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


def cross_install(root, *more):
    """Runs the command that the manual gives packagers, with the guests' compiler and libraries."""
    assert make("clean").returncode == 0
    return make("install", f"DESTDIR={root}", "PREFIX=/usr", "ARCH=arm64",
                f"KDIR={os.environ['ARM64_HEADERS']}", "CROSS_COMPILE=aarch64-linux-gnu-",
                *shlex.split(os.environ["ARM64_VARIABLES"]),
                "CONFIG_DEBUG_INFO_BTF_MODULES=", *more)


def test_a_packagers_cross_install(tmp_path):
    result = cross_install(tmp_path, "RASTER_MODULES=ka2504 kb2512", "PROFILE_DIR=/userdata/raster")
    assert result.returncode == 0, result.stdout

    modules = list(tmp_path.rglob("*.ko*"))
    assert {path.name.split(".")[0] for path in modules} == {"raster-core", "ka2504", "kb2512"}
    assert {"usr/lib/udev/rules.d/70-rasterctl.rules", "usr/share/raster/overlays/raster-crt.dtbo",
            "usr/lib/systemd/system/rasterctl-watch.service"} < files(tmp_path)

    # Bytes 18 and 19 of an ELF file name the machine, and 183 is AArch64.
    assert (tmp_path / "usr/bin/rasterctl").read_bytes()[18:20] == b"\xb7\0"
    for name in ("bin/rasterctl", "lib/tmpfiles.d/rasterctl.conf", "share/man/man1/rasterctl.1",
                 "lib/systemd/system/rasterctl-watch.service"):
        contents = (tmp_path / "usr" / name).read_bytes()
        assert b"/userdata/raster" in contents and b"/var/lib/raster" not in contents, name


def test_the_panels_driver_alone_and_a_module_that_does_not_exist(tmp_path):
    where = [f"KDIR={os.environ['HEADERS']}", "CONFIG_DEBUG_INFO_BTF_MODULES="]
    assert "kb2511 is none of" in make("modules", "RASTER_MODULES=kb2511", *where).stdout

    assert make("clean").returncode == 0
    result = make("install-modules", f"DESTDIR={tmp_path}", "RASTER_MODULES=add8502", *where)
    assert result.returncode == 0, result.stdout
    assert {path.name.split(".")[0] for path in tmp_path.rglob("*.ko*")} == {
        "raster-core", "add8502"}


def test_a_kernel_that_was_built_with_clang(tmp_path):
    checkout, kernel = os.environ["CHECKOUT"], os.environ["CLANG_KERNEL"]
    assert make("clean").returncode == 0

    (tmp_path / "tree").mkdir()
    result = subprocess.run(
        ["dkms", "build", checkout, "-k", "clang", "--kernelsourcedir", kernel, "--no-depmod",
         "--dkmstree", tmp_path / "tree", "--sourcetree", tmp_path],
        text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout
    assert {path.name.split(".")[0] for path in tmp_path.glob("tree/**/module/*.ko*")} == MODULES

    result = make("modules", f"KDIR={kernel}")
    assert result.returncode == 0, result.stdout
    with open(f"{checkout}/drivers/kb2512/kb2512.ko", "rb") as module:
        assert b"clang version" in module.read()
