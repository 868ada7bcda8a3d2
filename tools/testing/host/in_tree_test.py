# SPDX-License-Identifier: GPL-2.0-only
"""Tests "make in-tree" on an outline of a kernel's tree. "make kunit" builds a real one."""

import pathlib
import subprocess

TOP = pathlib.Path(__file__).parents[3]


def make_in_tree(tree):
    return subprocess.run(["make", "-s", "-C", TOP, "in-tree", f"KERNEL_TREE={tree}"], text=True,
                          capture_output=True)


def test_a_second_run_updates_the_sources_and_adds_no_line_twice(tmp_path):
    misc = tmp_path / "drivers/misc"
    misc.mkdir(parents=True)
    (tmp_path / "kernel").mkdir()
    (tmp_path / "kernel/fork.c").touch()
    (misc / "Kconfig").write_text('menu "Misc devices"\nendmenu\n')
    (misc / "Makefile").write_text("obj-y += eeprom/\n")

    assert make_in_tree(tmp_path).returncode == 0
    for name in "kunit/removed-test.c", "kunit/built.o":
        (misc / "raster" / name).touch()
    assert make_in_tree(tmp_path).returncode == 0

    assert (misc / "Kconfig").read_text() == (
        'menu "Misc devices"\nsource "drivers/misc/raster/Kconfig"\nendmenu\n')
    assert (misc / "Makefile").read_text() == "obj-y += eeprom/\nobj-y += raster/\n"
    assert (misc / "raster/Kconfig").read_text().count("raster/kunit/Kconfig") == 1
    assert "CONFIG_RASTER_KUNIT_TEST=y" in (misc / "raster/kunit/.kunitconfig").read_text()
    assert (misc / "raster/kunit/built.o").exists()
    assert not (misc / "raster/kunit/removed-test.c").exists()


def test_a_folder_that_is_no_kernel_tree_is_left_alone(tmp_path):
    for tree in tmp_path, "":
        result = make_in_tree(tree)
        assert result.returncode != 0 and "set KERNEL_TREE" in result.stderr
    assert not list(tmp_path.iterdir())
