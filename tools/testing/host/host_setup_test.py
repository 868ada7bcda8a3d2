# SPDX-License-Identifier: GPL-2.0-only
"""Tests the messages on hosts that cannot run a guest, and how host packages are installed."""

import os
import shutil
import subprocess

from archive import TOP

TARGETS = "run", "shell", "test", "test-debug", "lint"
# The test host's apt only downloads.
INSTALL = """as_root() { [[ $* == *dpkg* ]] || "$@"; }
    host_release() { echo bookworm; }
    need raster-test-package"""


def failing_make(target, folder):
    """Runs make with only cat and the programs in that folder, and returns its error messages."""
    os.symlink(shutil.which("cat"), folder / "cat")
    result = subprocess.run([shutil.which("make"), "-C", TOP, target, "KDIR=none"], text=True,
                            env={"PATH": folder}, capture_output=True)
    os.unlink(folder / "cat")
    assert result.returncode == 2
    return result.stderr


def test_a_host_without_apt_is_told_what_works(tmp_path):
    for target in TARGETS:
        text = failing_make(target, tmp_path)
        assert text.startswith("error: this host has no apt") and '"make install" work' in text


def test_a_plain_build_only_names_what_is_missing(host):
    for program in "apt-get", "dpkg", "dpkg-query", "sudo":
        host.program(program, f"touch {host.folder}/called")
    for target in "rasterctl", "install-rasterctl":
        result = subprocess.run(
            ["make", "-C", TOP, target, "PKG_CONFIG=false"], text=True, capture_output=True,
            env={"PATH": f"{host.folder}/bin:{os.environ['PATH']}"})
        assert result.returncode and "sudo apt install gcc" in result.stderr
    assert not (host.folder / "called").exists()


def test_a_32_bit_arm_host_is_told_what_works(host):
    host.program("apt-get", "exit 100")
    host.program("dpkg", "echo armhf")
    for target in TARGETS:
        text = failing_make(target, host.folder / "bin")
        assert "32-bit arm host" in text.splitlines()[0] and '"make deb" work' in text


def test_an_update_whose_file_is_missing_gives_way_to_the_release(host):
    host.suite("bookworm").add("raster-test-package", "1")
    host.suite("bookworm-security").add("raster-test-package", "2").unlink()

    result = host.run(INSTALL)
    assert result.returncode == 0 and "404" in result.stderr
    assert len(list(host.folder.glob("state/archives/raster-test-package_1_*.deb"))) == 1


def test_a_package_that_cannot_be_installed_gives_apts_reason(host):
    result = host.run(INSTALL)
    assert result.returncode == 1
    assert "error: apt cannot install raster-test-package: Unable to locate" in result.stderr
