# SPDX-License-Identifier: GPL-2.0-only
"""Checks the sequences that guest/sequences.sh has recorded in $GUEST."""

import collections
import itertools

from job_files import guest_folder
from settings_model import DEFAULTS, GAINS, Monitor, gains_of

Step = collections.namedtuple("Step", "seed words status chips sections")


def parse_sections(text):
    """Returns the values of the base (None), each signal (its line rate) and each preset."""
    sections, section = {}, {}
    for line in text.split(";")[:-1]:
        words = line.strip("[]").split()
        if not line.startswith("["):
            section[words[0]] = int(words[2])
        elif words[0] == "white":
            section = {}
        elif len(words) > 3:
            section = sections.setdefault(round(float(words[1].removesuffix("kHz")) * 100), {})
        else:
            section = sections.setdefault(words[2] if len(words) > 1 else None, {})
    return sections


def recorded_steps():
    for line in (guest_folder() / "out/sequences").read_text().splitlines():
        seed, step, status, values, profile = line.split("|")
        yield Step(int(seed), step.split(), int(status),
                   dict(zip(DEFAULTS, map(int, values.split()))), parse_sections(profile))


def each_sequence():
    return (list(steps) for _, steps in itertools.groupby(recorded_steps(), lambda step: step.seed))


def history(steps, last):
    """Returns a text that lists the steps up to last."""
    count = next(i for i, step in enumerate(steps) if step is last) + 1
    return "\n".join([f"seed {last.seed}", *(
        f"{' '.join(step.words)}: {list(step.chips.values())}" for step in steps[:count])])


def replay(steps):
    """Runs the steps on the model, and compares the status, the controls and the profile."""
    # white_test.py checks the arithmetic. Here the gains of a white point only have to come out the
    # same each time.
    worked_out = {}

    def derive_gains(*key):
        saves = any(word.endswith("save") for word in step.words)
        return worked_out.setdefault(key, gains_of(step.sections[None] if saves else step.chips))

    monitor = Monitor(steps[0].seed % 2, derive_gains)
    for step in steps:
        status = monitor.step(*step.words)
        profile = monitor.profile
        sections = profile.signals | profile.presets
        if profile.base:
            sections[None] = profile.base
        assert (step.status, step.chips, step.sections) == (status, monitor.chips, sections), (
            history(steps, step))


def test_every_step_does_what_the_manual_says():
    assert {step.words[0].replace("-", "_") for step in recorded_steps() if not step.status} == {
        name[3:] for name in dir(Monitor) if name.startswith("do_")}
    for steps in each_sequence():
        replay(steps)


def check_saved_values(steps):
    """Checks each step against the one before, without the model. Returns how many values changed.

    A control counts as changed by the owner from their command until it next has another value.
    """
    changed, count = {}, 0
    for before, step in zip(steps, steps[1:]):
        command, *args = step.words
        for name, value in changed.copy().items():
            if before.chips[name] != value:
                del changed[name]

        if command not in ("edit", "restore", "modes") and "--base" not in args:
            for key, section in before.sections.items():
                old = before.sections[None] | section
                new = before.sections[None] | step.sections[key]
                for name in DEFAULTS:
                    # A white point is saved as a whole.
                    by_owner = name in changed or (name in GAINS and set(GAINS) & set(changed))
                    assert old[name] == new[name] or by_owner, history(steps, step)
                    count += old[name] != new[name]

        names = {"reset": DEFAULTS, "white": GAINS}.get(command, ())
        if command in ("set", "sysfs"):
            names = [setting.split("=")[0] for setting in args]
        changed.update((name, step.chips[name]) for name in names)
    return count


def test_no_saved_value_changes_unless_the_owner_changed_that_control():
    assert sum(check_saved_values(steps) for steps in each_sequence())
