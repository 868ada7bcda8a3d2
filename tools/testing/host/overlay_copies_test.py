# SPDX-License-Identifier: GPL-2.0-only
"""Tests packaging/raster-overlays, with a folder in place of the boot partition."""

import os
import pathlib
import shutil
import subprocess

SCRIPT = pathlib.Path(__file__).parents[3] / "packaging/raster-overlays"


def write_files(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def run_script(root, action, **shipped):
    """Runs the script with those overlays shipped, and returns those in /boot and /etc."""
    shutil.rmtree(root / "share", ignore_errors=True)
    write_files(root, {f"share/overlays/raster-{name}.dtbo": text
                       for name, text in shipped.items()})
    subprocess.run([shutil.copy(SCRIPT, root / "share"), action], check=True,
                   env=os.environ | {"DESTDIR": str(root)})
    return {str(path.relative_to(root)).removeprefix("boot/"): path.read_text()
            for path in root.glob("[be]*/**/*.dtbo")}


def test_install_upgrade_and_remove_leave_the_owners_files(tmp_path):
    write_files(tmp_path, {"boot/config.txt": "moved", "boot/firmware/config.txt": "",
                           "boot/firmware/overlays/raster-crt.dtbo": "copied by hand",
                           "boot/firmware/overlays/raster-mine.dtbo": "mine"})
    mine = {"firmware/overlays/raster-mine.dtbo": "mine"}

    assert run_script(tmp_path, "install", crt="1", old="1") == mine | {
        "firmware/overlays/raster-crt.dtbo": "1", "firmware/overlays/raster-old.dtbo": "1"}
    assert run_script(tmp_path, "install", crt="2") == mine | {
        "firmware/overlays/raster-crt.dtbo": "2"}
    assert run_script(tmp_path, "remove", crt="2") == mine
    assert len(list(tmp_path.glob("boot/firmware/overlays/*"))) == 1


def test_an_older_layout_and_a_board_that_is_no_pi(tmp_path):
    assert run_script(tmp_path, "install", crt="1") == {}
    write_files(tmp_path, {"boot/config.txt": ""})
    assert run_script(tmp_path, "install", crt="1") == {"overlays/raster-crt.dtbo": "1"}


def test_ubuntus_folders_and_its_kernel_update(tmp_path):
    write_files(tmp_path, {
        "boot/firmware/config.txt": "os_prefix=current/\r\n[tryboot]\r\nos_prefix=new/\r\n",
        "boot/firmware/current/overlays/README": "", "etc/flash-kernel/db": ""})
    kept = "etc/flash-kernel/dtbs/overlays/raster-crt.dtbo"
    current, new = (f"firmware/{name}/overlays/raster-crt.dtbo" for name in ("current", "new"))
    assert run_script(tmp_path, "install", crt="1") == {kept: "1", current: "1"}

    # flash-kernel has made new/, with the overlays from /etc, and that waits for its first boot.
    write_files(tmp_path, {"boot/firmware/new/overlays/README": "", f"boot/{new}": "1"})
    assert run_script(tmp_path, "install", crt="2") == {kept: "2", current: "2", new: "2"}

    (tmp_path / "boot/firmware/new/overlays/raster.list").unlink()
    assert run_script(tmp_path, "remove", crt="2") == {}


def test_prefixes_in_an_included_file_and_one_without_a_readme(tmp_path):
    write_files(tmp_path, {"boot/config.txt": "include more.txt\ninclude none.txt\n",
                           "boot/more.txt": "os_prefix=bare/\noverlay_prefix=dt/my-\n"})
    assert set(run_script(tmp_path, "install", crt="1")) == {
        "dt/my-raster-crt.dtbo", "overlays/raster-crt.dtbo"}
