# SPDX-License-Identifier: GPL-2.0-only
"""Replays the sequences that guest/sequences.sh has recorded in $GUEST on settings_model."""

import itertools
import os
import pathlib

from settings_model import DEFAULTS, Monitor, Refused, gains_of


def recorded_steps():
    lines = (pathlib.Path(os.environ["GUEST"]) / "out/sequences").read_text().splitlines()
    return [line.split("|") for line in lines]


def replay(seed, steps):
    """Runs the steps on the model, and compares the status and the controls after each."""
    # white_test.py checks the arithmetic. Here the gains of a white point only have to come out the
    # same each time.
    worked_out, seen, history = {}, {}, []
    monitor = Monitor(int(seed) % 2, lambda *key: worked_out.setdefault(key, gains_of(seen)))

    for _, step, status, values in steps:
        seen.update(zip(DEFAULTS, map(int, values.split())))
        history.append(f"{step}: {values}")
        command, *args = step.split()
        try:
            getattr(monitor, f"do_{command}")(*args)
            expected = "0"
        except Refused:
            expected = "1"
        assert (status, seen) == (expected, monitor.chips), "\n".join([f"seed {seed}", *history])


def test_every_step_does_what_the_manual_says():
    steps = recorded_steps()
    assert {step.split()[0] for _, step, status, _ in steps if status == "0"} == {
        name[3:] for name in dir(Monitor) if name.startswith("do_")}
    for seed, sequence in itertools.groupby(steps, key=lambda step: step[0]):
        replay(seed, sequence)
