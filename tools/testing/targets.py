# SPDX-License-Identifier: GPL-2.0-only
"""The jobs of each make target, in the order in which they start. job.sh has the kinds of job."""

import os
from dataclasses import dataclass, field
from typing import Callable

KUNIT = "kunit/*-test.c"


@dataclass
class Job:
    """One guest or one build, and the tests that use it.

    command: the kind of job, and its arguments.
    sources: the tests, in order: a pattern for their files, or the name of one that has no file.
        After a "+", each test needs what all the job's earlier tests leave behind.
    narrow: takes the tests of those sources, and returns the ones to run.
    """

    name: str
    command: str
    sources: list[str]
    narrow: Callable[[list], list] = field(default=list)


def shell(suites: str, mark: str = "") -> list[str]:
    return [f"{mark}tools/testing/guest/{suite}.sh" for suite in suites.split()]


def python(suites: str, mark: str = "") -> list[str]:
    return [f"{mark}tools/testing/host/{suite}_test.py" for suite in suites.split()]


def guest(name: str, kernel: str, board: str, suites: str) -> Job:
    return Job(name, f"guest {kernel} {board}", shell(suites))


def rasterctl(name: str, kernel: str) -> Job:
    """The guest runs the commands, and the host checks its JSON and its screendumps."""
    return Job(name, f"guest {kernel} tree",
               shell("rasterctl saving restoring trust white display watch tune presets hooks "
                     "import") + python("guest_output", "+"))


def menu(name: str, kernel: str) -> Job:
    return Job(name, f"guest {kernel} tree",
               shell("menu menu-inputs menu-settings meter") + python("menu_screens", "+"))


def sequences(name: str, count: int, first_seed: int) -> Job:
    """The guest records random sequences of commands, and the host replays them on its model."""
    return Job(name, f"sequences {count} {first_seed}",
               shell("sequences") + python("settings_model", "+"))


def soak(name: str, operations: int, seed: int) -> Job:
    return Job(name, f"soak {operations} {seed}", ["soak.random_operations", "+leaks.after_soak"])


def build(name: str, kernel: str) -> Job:
    return Job(name, f"build {kernel}", ["build.modules"])


def quick(cases: list) -> list:
    return [case for case in cases if not case.is_slow]


def slow(cases: list) -> list:
    return [case for case in cases if case.is_slow]


def quick_on_6_18(cases: list) -> list:
    """Its V4L2 core frees a node twice if device_register() fails for lack of memory."""
    return [case for case in quick(cases) if "failed_allocation" not in case.label]


# First the kernel that has to be built and the longest guests, so that the short jobs end the run.
TEST = [
    Job("kunit", "kunit plain quick", [KUNIT], quick),
    rasterctl("rasterctl", "6.12"),
    menu("menu", "6.12"),
    Job("setup", "scripts", python("archive host_setup runner overlay_copies in_tree")),
    guest("owner", "6.12", "owner", "owner gate"),
    sequences("sequences", 8, 1),
    guest("settings", "6.12", "narrow", "unsaved estimates"),
    guest("no-tree", "6.12", "none", "controls status lifecycle power power-on simulator uevents"),
    Job("host", "tool", python("profile sections preview white usage import edid")),
    guest("chassis", "6.12", "chassis", "chassis signals geometry menu-chassis"),
    guest("history", "6.12", "chassis", "history"),
    guest("follower", "6.12", "start-values", "follower"),
    guest("properties", "6.12", "properties", "properties doctor-pi doctor"),
    guest("tree", "6.12", "tree", "controls status power uevents"),
    guest("bench-checks", "6.12", "bench", "bench-checks"),
    guest("dead-controller", "6.12", "dead-controller", "dead-controller"),
    Job("busy-host", "scripts", python("busy_host")),
    guest("blind", "6.12", "blind", "blind self-check"),
    guest("arcade", "6.12", "arcade", "arcade"),
    guest("panel", "6.12", "panel", "panel"),
    Job("overlays", "overlays", python("overlays config")),
    Job("parser", "parser", ["tools/testing/parser/*-properties.c"]),
    Job("balance", "balance 100", ["tools/testing/balance/balance-test.c"]),
]

TEST_DEBUG = [
    Job("search-1", "kunit debug slow", [KUNIT], lambda cases: slow(cases)[0::2]),
    Job("search-2", "kunit debug slow", [KUNIT], lambda cases: slow(cases)[1::2]),
    Job("kunit-debug", "kunit debug quick", [KUNIT, "+leaks.after_kunit"], quick),
    soak("soak", 600, 1),
]


def jobs_on_debians_kernel(kernel: str) -> list[Job]:
    return [
        rasterctl(f"rasterctl-{kernel}", kernel),
        menu(f"menu-{kernel}", kernel),
        guest(f"tree-{kernel}", kernel, "tree", "controls status lifecycle power uevents"),
        guest(f"no-tree-{kernel}", kernel, "none",
              "controls status lifecycle power simulator uevents"),
        guest(f"chassis-{kernel}", kernel, "chassis", "chassis signals history"),
        guest(f"owner-{kernel}", kernel, "owner", "owner gate"),
        guest(f"properties-{kernel}", kernel, "properties", "properties doctor"),
        guest(f"follower-{kernel}", kernel, "start-values",
              "old-kernel" if kernel == "6.1" else "follower"),
    ]


def jobs_on_a_small_kernel(kernel: str) -> list[Job]:
    return [
        Job(f"kunit-{kernel}", f"kunit {kernel} quick", [KUNIT],
            quick_on_6_18 if kernel == "6.18" else quick),
        guest(f"tree-{kernel}", kernel, "tree", "controls status lifecycle power"),
        guest(f"chassis-{kernel}", kernel, "chassis", "chassis"),
    ]


COMPAT = [
    Job("built-in", "built_in", [KUNIT]),
    *jobs_on_a_small_kernel("6.18"),
    *jobs_on_a_small_kernel("rt"),
    *jobs_on_debians_kernel("6.1"),
    *jobs_on_debians_kernel("6.12"),
    *jobs_on_debians_kernel("newest"),
    guest("x86-6.12", "6.12-amd64", "none", "controls status lifecycle power simulator uevents"),
    rasterctl("arm-rasterctl", "6.12-armhf"),
    menu("arm-menu", "6.12-armhf"),
    guest("arm-tree", "6.12-armhf", "tree", "controls status lifecycle power uevents"),
    guest("arm-chassis", "6.12-armhf", "chassis", "chassis signals"),
    Job("arm-on-arm64", "mixed", shell("mixed")),
    Job("pi-buses", "pi_buses", shell("pi-buses", "+") + python("pi_trace", "+")),
    Job("pi-crt", "pi_config pi3.txt", shell("pi-crt", "+")),
    Job("pi-panel", "pi_config panel.txt", shell("pi-panel", "+")),
    *(build(f"build-{kernel}-{arch}", f"{kernel} {arch} headers")
      for kernel in ("6.1", "6.12", "newest") for arch in ("arm64", "amd64")),
    *(build(f"build-{kernel}-armhf", f"lean {kernel} armhf")
      for kernel in ("6.1", "6.18", "newest")),
    *(build(f"without-{option}", f"lean 6.12 amd64 {option}")
      for option in ("IIO", "HWMON", "OF", "PM", "PWM")),
]

SEED = int(os.environ.get("SEED") or 1)

SOAK = [
    soak("long-soak", 100000, SEED),
    Job("long-search", f"kunit plain slow thorough=1 sequences=3000 seed={SEED}", [KUNIT], slow),
    sequences("long-sequences", 40, SEED * 100),
    Job("long-balance", "balance 3000", ["tools/testing/balance/balance-test.c"]),
    guest("long-kasan", "debug", "tree", "lifecycle status power"),
    guest("long-kasan-chassis", "debug", "chassis", "chassis"),
]

TEST_INSTALL = [
    Job("packages", "packages", ["+tools/testing/debian/packages.sh", "packages.lintian"]),
    Job("make", "make", python("make")),
]

TARGETS = {"test": TEST, "test-debug": TEST_DEBUG, "compat": COMPAT, "soak": SOAK,
           "test-install": TEST_INSTALL}
