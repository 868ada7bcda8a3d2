# SPDX-License-Identifier: GPL-2.0-only
"""A model of one monitor's settings, as the manual describes profiles and white points.

This shares no code with rasterctl. It knows six controls, and signals by their line rate in tens
of hertz.
"""

import copy
import dataclasses
import math

GAINS = ("red_gain", "green_gain", "blue_gain")
GEOMETRY = ("v_size", "h_size")
DEFAULTS = {"contrast": 128, **dict.fromkeys(GAINS, 128), "v_size": 64, "h_size": 128}
CHIPS = {"ka2504": ("contrast", *GAINS), "kb2512": ("v_size",)}
CALIBRATED = 6500
MAX_H_SIZE = 220


class Refused(Exception):
    """The command fails."""


def gains_of(values):
    return tuple(values[name] for name in GAINS)


@dataclasses.dataclass
class Profile:
    base: dict = dataclasses.field(default_factory=dict)
    signals: dict = dataclasses.field(default_factory=dict)
    presets: dict = dataclasses.field(default_factory=dict)
    # The white point that the base's gains give, and the saved gains of the other white points
    white: int = CALIBRATED
    whites: dict = dataclasses.field(default_factory=dict)

    def calibration(self):
        """Returns the saved gains of the calibrated white point."""
        return gains_of(self.base) if self.white == CALIBRATED else self.whites[CALIBRATED]

    def is_faulty(self):
        return self.base.get("h_size", 0) > MAX_H_SIZE

    def estimate(self, signal):
        """Returns the geometry of a signal between two saved ones, or nothing."""
        if (not signal or not self.signals or signal in self.signals
                or not min(self.signals) < signal < max(self.signals)):
            return {}
        low = max(each for each in self.signals if each < signal)
        high = min(each for each in self.signals if each > signal)
        first, last, part = self.values(low), self.values(high), (signal - low) / (high - low)
        return {name: math.floor(first[name] + part * (last[name] - first[name]) + 0.5)
                for name in GEOMETRY}

    def values(self, signal, preset=None):
        """Returns the value that the profile gives each control."""
        return (self.base | self.estimate(signal) | self.signals.get(signal, {})
                | self.presets.get(preset, {}))


class Monitor:
    """The expected state of a monitor.

    Each step of guest/sequences.sh has a method do_STEP. chips holds the controls' present values,
    and given those that they last got from the layers, at the signal in given_at. named has the
    controls that "set" has named since. white is the selected white point and its gains, or None,
    and trims holds the unsaved gains of white points that were left.
    """

    def __init__(self, watch_at_boot, derive_gains):
        """derive_gains(calibration, kelvin) returns the gains of a white point with no trim."""
        self.watch_at_boot, self.derive_gains = watch_at_boot, derive_gains
        self.profile, self.backup, self.factory = Profile(), None, None
        self.signal, self.powered = 3147, True

    def step(self, command, *args):
        """Carries out a step, lets watch react, and returns the exit status."""
        status = 0
        try:
            getattr(self, "do_" + command.replace("-", "_"))(*args)
        except Refused:
            status = 1
        if self.watch == "running":
            self.watch_reacts()
        return status

    def wanted(self, profile=None):
        """Returns the value that the layers give each control now."""
        values = (profile or self.profile).values(self.signal, self.preset)
        return values | (dict(zip(GAINS, self.white[1])) if self.white else {})

    def unsaved(self):
        wanted = self.wanted()
        return {name: value for name, value in self.chips.items() if name in self.named
                or value != self.given.get(name, wanted.get(name))}

    def give(self, names, profile=None):
        values = {name: value for name, value in self.wanted(profile).items() if name in names}
        self.chips.update(values)
        self.given.update(values)
        self.named -= set(values)

    def give_all(self, names, profile=None):
        self.give(names, profile)
        self.given_at.update(dict.fromkeys(names, self.signal))

    def check_profile(self):
        if self.profile.is_faulty():
            raise Refused

    def watch_reacts(self):
        if not self.profile.is_faulty():
            self.last_good = copy.deepcopy(self.profile)
        profile = self.last_good
        for name, value in self.wanted(profile).items():
            before = self.given_at[name]
            given = self.given.get(name, profile.values(before, self.preset)[name])
            in_section = before != self.signal and any(
                name in profile.signals.get(each, {}) for each in (before, self.signal))
            if (name in self.rebound or value != given
                    or (in_section and not (self.white and name in GAINS))):
                self.give([name], profile)
        self.given_at, self.rebound = dict.fromkeys(DEFAULTS, self.signal), set()

    def keep_backup(self, old):
        """Keeps the old profile as the backup, if there was one and it has changed."""
        if old.base and old != self.profile:
            self.backup = old

    def end_white_point(self):
        for name in GAINS if self.white else ():
            self.given.pop(name, None)
        self.white, self.trims = None, {}

    def do_watch(self, action):
        self.watch = {"stop": "stopped", "kill": None}.get(action, "running")
        if action == "start":
            self.last_good, self.rebound = Profile(), set(DEFAULTS)

    def do_reboot(self):
        self.chips, self.given, self.given_at, self.named = {}, {}, {}, set()
        self.preset, self.white, self.trims, self.rebound = None, None, {}, set()
        self.bind(DEFAULTS)
        self.do_watch("start" if self.watch_at_boot else "kill")

    def bind(self, names):
        for name in names:
            self.chips[name] = self.given[name] = DEFAULTS[name]
            self.given_at[name] = None
        self.named -= set(names)
        self.rebound |= set(names)
        if not self.profile.is_faulty():
            self.give_all(names)

    def do_rebind(self, chip):
        self.bind(CHIPS[chip])

    def do_signal(self, line_hz):
        self.signal = round(int(line_hz) / 10)

    def without_signal(self, command, *args):
        signal, self.signal = self.signal, None
        try:
            getattr(self, f"do_{command}")(*args)
        finally:
            self.signal, self.powered = signal, True

    def do_signal_and_save(self, line_hz):
        self.do_signal(line_hz)
        self.without_signal("save")

    def do_off(self, *step):
        self.powered = False
        self.without_signal(*step)

    def do_sysfs(self, setting):
        name, value = setting.split("=")
        self.chips[name] = int(value)

    def do_set(self, *settings):
        for setting in settings:
            self.do_sysfs(setting)
            self.named.add(setting.split("=")[0])

    def do_edit(self, setting):
        name, value = setting.split("=")
        self.profile.base[name] = int(value)

    def do_load(self):
        self.check_profile()
        self.end_white_point()
        self.give_all(DEFAULTS)

    def do_reset(self):
        self.end_white_point()
        self.chips = dict(DEFAULTS)

    def do_use(self, name):
        self.check_profile()
        presets = self.profile.presets
        if name != "--none" and name not in presets:
            raise Refused
        names = {*presets.get(self.preset, ()), *presets.get(name, ()),
                 *(control for preset in presets.values() for control, value in preset.items()
                   if self.chips[control] == value)} - set(GAINS if self.white else ())
        self.preset = name if name in presets else None

        # Only the KB2512 refuses a write then. The width is not in the monitor, and the driver of
        # an amplifier whose supply it has switched off keeps a value for later.
        if self.powered or all(self.wanted()[each] == self.chips[each]
                               for each in names & set(CHIPS["kb2512"])):
            self.give(names)

    def do_modes(self, _, name):
        if name not in self.profile.presets:
            raise Refused
        old = copy.deepcopy(self.profile)
        del self.profile.presets[name]
        if self.preset == name:
            self.preset = None
        self.keep_backup(old)

    def do_restore(self, flag=None):
        source, old = self.factory if flag else self.backup, self.profile
        if not source or source.is_faulty():
            raise Refused
        self.profile = copy.deepcopy(source)
        self.keep_backup(old)
        if self.preset not in self.profile.presets:
            self.preset = None
        self.do_load()

    def stored_gains(self, kelvin):
        """Returns a white point's saved gains, or else those derived from the calibration."""
        profile = self.profile
        if kelvin == profile.white:
            return gains_of(profile.base)
        return profile.whites.get(kelvin) or self.derive_gains(profile.calibration(), kelvin)

    def overridden(self):
        """Returns the controls that the present signal or preset sets."""
        return {*self.profile.signals.get(self.signal, ()),
                *self.profile.presets.get(self.preset, ())}

    def select_white(self, kelvin, gains):
        """Selects a white point, unless it is the saved one and would change nothing."""
        self.white = None
        if kelvin != self.profile.white or {gains} != {gains_of(self.profile.base),
                                                       gains_of(self.wanted())}:
            self.white = kelvin, gains

    def do_white(self, kelvin):
        self.check_profile()
        kelvin, left = int(kelvin), self.white[0] if self.white else self.profile.white
        changed = {name: value for name, value in self.unsaved().items()
                   if value != self.wanted()[name]
                   and (self.white or name not in self.overridden())}
        trim = self.trims.pop(left, None) or self.stored_gains(left)
        trim = gains_of(dict(zip(GAINS, trim)) | changed)
        if left != kelvin and trim not in (self.stored_gains(left), gains_of(DEFAULTS)):
            self.trims[left] = trim

        self.select_white(kelvin, self.trims.get(kelvin) or self.stored_gains(kelvin))
        self.give(GAINS)

    def save_white(self, gains):
        """Makes the selected white point the base's, and keeps the old one's trim."""
        profile, kelvin = self.profile, self.white[0]
        old = gains_of(profile.base)
        if profile.white != kelvin and (
                profile.white == CALIBRATED
                or old != self.derive_gains(profile.calibration(), profile.white)):
            profile.whites[profile.white] = old
        profile.whites.pop(kelvin, None)
        profile.white = kelvin
        profile.base.update(zip(GAINS, gains))

    def signal_section(self):
        """Returns the present signal's section. A new one starts with the estimate."""
        estimate = self.profile.estimate(self.signal)
        return self.profile.signals.setdefault(self.signal, estimate)

    def save_in_place(self, changes):
        """Saves each change where its value came from. Returns whether it could place them all."""
        profile, placed = self.profile, True
        for name, value in changes.items():
            preset = profile.presets.get(self.preset, {})
            others = [each[name] for each in profile.signals.values() if name in each]
            if value == profile.values(self.signal, self.preset)[name]:
                continue
            if name in preset:
                preset[name] = value
            elif others and not self.signal:
                placed &= value in others
            elif name in self.overridden() or name in profile.estimate(self.signal):
                self.signal_section()[name] = value
            else:
                profile.base[name] = value
        return placed

    def save_for_signal(self, changes):
        profile = self.profile
        keeps_geometry = profile.estimate(self.signal)
        for name, value in changes.items():
            if value != profile.values(self.signal)[name]:
                self.signal_section()[name] = value
                if value == profile.base[name] and name not in keeps_geometry:
                    del self.signal_section()[name]

    def save_as_preset(self, changes, name):
        preset = self.profile.presets.setdefault(name, {})
        below = self.profile.values(self.signal)
        for control, value in changes.items():
            if value != (below | preset)[control]:
                preset[control] = value
                if value == below[control]:
                    del preset[control]

    def snapshot(self):
        """Returns what --base stores: no value of another signal or preset, and no estimate."""
        profile = self.profile
        sections = [*profile.signals.values(), *profile.presets.values()]
        values = {name: self.wanted()[name] if any(name in each for each in sections) else value
                  for name, value in self.chips.items()
                  if name in self.overridden() or name not in profile.estimate(self.signal)}
        return values | self.unsaved()

    def store(self, flag, name):
        """Changes the profile, and returns whether every change had a place."""
        changes = self.snapshot() if flag == "--base" else self.unsaved()
        self.profile.base = self.profile.base or dict(DEFAULTS)
        if self.white and set(GAINS) & set(changes):
            changes |= {gain: self.chips[gain] for gain in GAINS}
        if self.white and flag not in ("--mode", "--as"):
            gains = self.trims.get(self.white[0]) or self.stored_gains(self.white[0])
            self.save_white(tuple(changes.pop(gain, value) for gain, value in zip(GAINS, gains)))

        if flag == "--mode":
            self.save_for_signal(changes)
        elif flag == "--as":
            self.save_as_preset(changes, name)
        elif flag == "--base":
            self.profile.base.update(changes)
        else:
            return self.save_in_place(changes)
        return True

    def do_save(self, flag=None, name=None):
        old = copy.deepcopy(self.profile)
        placed = self.store(flag, name)
        if self.profile.is_faulty():
            self.profile = old
            raise Refused

        self.keep_backup(old)
        if self.white and flag not in ("--mode", "--as"):
            self.trims.pop(self.white[0], None)
            self.select_white(self.white[0], gains_of(self.profile.base))
        self.give([name for name, value in self.wanted().items() if value == self.chips[name]])
        if self.signal:
            self.given_at = dict.fromkeys(DEFAULTS, self.signal)
        if not placed:
            raise Refused
        if flag == "--factory":
            self.factory = copy.deepcopy(self.profile)
