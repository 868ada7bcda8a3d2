# SPDX-License-Identifier: GPL-2.0-only
"""A model of one monitor's settings, as the manual describes profiles and white points.

This shares no code with rasterctl. It knows six controls, and signals by their line rate.
"""

import copy
import dataclasses

GAINS = ("red_gain", "green_gain", "blue_gain")
DEFAULTS = {"contrast": 128, **dict.fromkeys(GAINS, 128), "v_size": 64, "h_size": 128}
CHIPS = {"ka2504": ("contrast", *GAINS), "kb2512": ("v_size",)}
CALIBRATED = 6500


class Refused(Exception):
    """The command fails, and changes nothing."""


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


def gains_of(values):
    return tuple(values[name] for name in GAINS)


class Monitor:
    """The expected state of a monitor.

    Each step of guest/sequences.sh has a method do_STEP. chips holds the controls' present values.
    white is the white point that is selected but not saved, or None, and trims holds the unsaved
    gains of white points that were left.
    """

    def __init__(self, watch, derive_gains):
        """derive_gains(calibration, kelvin) returns the gains of a white point with no trim."""
        self.watch, self.derive_gains = watch, derive_gains
        self.profile, self.backup, self.factory = Profile(), None, None
        self.line_hz = "31469"

    def layers(self):
        """Returns the sections that apply now, lowest priority first."""
        return [self.profile.base, self.profile.signals.get(self.line_hz, {}),
                self.profile.presets.get(self.preset, {})]

    def saved(self):
        """Returns the value that the profile gives each control now."""
        return {name: value for layer in self.layers() for name, value in layer.items()}

    def overridden(self):
        """Returns the controls that the present signal or preset sets."""
        return {name for layer in self.layers()[1:] for name in layer}

    def write_saved(self, names):
        """Gives these controls their saved values, except the gains of a selected white point."""
        self.chips.update({name: value for name, value in self.saved().items()
                           if name in names and not (self.white and name in GAINS)})

    def apply_if_watching(self, before):
        """Writes each saved value that differs from before, if rasterctl watch is running."""
        if self.watch:
            self.write_saved([name for name, value in self.saved().items()
                              if before.get(name) != value])

    def keep_backup(self, old):
        """Keeps the old profile as the backup, if there was one and it has changed."""
        if old.base and old != self.profile:
            self.backup = old

    def deselect_white_point(self):
        self.white, self.white_gains, self.trims = None, None, {}

    def do_reboot(self):
        self.chips, self.preset = dict(DEFAULTS), None
        self.do_load()

    def do_rebind(self, chip):
        self.write_saved(CHIPS[chip])
        if chip == "ka2504" and self.white:
            self.chips.update(zip(GAINS, self.white_gains))

    def do_signal(self, line_hz):
        before = self.saved()
        self.line_hz = line_hz
        self.apply_if_watching(before)

    def do_set(self, *settings):
        self.chips.update((name, int(value)) for name, value in (s.split("=") for s in settings))

    def do_load(self):
        self.deselect_white_point()
        self.write_saved(DEFAULTS)

    def do_reset(self):
        self.deselect_white_point()
        self.chips = dict(DEFAULTS)

    def do_use(self, name):
        presets = self.profile.presets
        if name != "--none" and name not in presets:
            raise Refused
        names = [*presets.get(self.preset, ()), *presets.get(name, ()),
                 *(control for preset in presets.values() for control, value in preset.items()
                   if self.chips[control] == value)]
        self.preset = name if name in presets else None
        self.write_saved(names)

    def do_modes(self, _, name):
        if name not in self.profile.presets:
            raise Refused
        before, old = self.saved(), copy.deepcopy(self.profile)
        del self.profile.presets[name]
        if self.preset == name:
            self.preset = None
        self.keep_backup(old)
        self.apply_if_watching(before)

    def do_restore(self, flag=None):
        source, old = self.factory if flag else self.backup, self.profile
        if not source:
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

    def present_trim(self, stored):
        """Returns the present gains, as a trim of the stored ones.

        A gain that comes from a signal or a preset is no part of the trim, and keeps its stored
        value.
        """
        others = [*self.profile.signals.values(), *self.profile.presets.values()]
        return tuple(
            gain if not self.white and (name in self.overridden() or any(
                other.get(name) == self.chips[name] for other in others)) else self.chips[name]
            for name, gain in zip(GAINS, stored))

    def do_white(self, kelvin):
        kelvin, left = int(kelvin), self.white or self.profile.white
        self.trims.pop(left, None)
        if left != kelvin and gains_of(self.chips) != gains_of(DEFAULTS):
            stored = self.stored_gains(left)
            if self.present_trim(stored) != stored:
                self.trims[left] = self.present_trim(stored)

        self.white_gains = self.trims.get(kelvin) or self.stored_gains(kelvin)
        self.chips.update(zip(GAINS, self.white_gains))
        self.white = None if kelvin == self.profile.white else kelvin
        self.write_saved(self.overridden() & set(GAINS))

    def save_selected_white(self):
        """Makes the present gains the base's, and keeps the old ones unless they can be derived."""
        profile = self.profile
        old = gains_of(profile.base)
        if profile.white != self.white and (
                profile.white == CALIBRATED
                or old != self.derive_gains(profile.calibration(), profile.white)):
            profile.whites[profile.white] = old
        profile.whites.pop(self.white, None)
        profile.white, self.white_gains = self.white, gains_of(self.chips)
        profile.base.update(zip(GAINS, self.white_gains))

    def save_plainly(self, layers):
        """Saves each value in the highest of these layers that has it, or else in the base."""
        if self.white:
            self.save_selected_white()
        for name, value in self.chips.items():
            if not (self.white and name in GAINS):
                next((each for each in layers[::-1] if name in each), layers[0])[name] = value

        self.trims.pop(self.profile.white, None)
        if not self.overridden() & set(GAINS):
            self.white = None

    def save_differences(self, section, below, above):
        """Saves in the section each value that differs from the layers below and does not come from
        above.
        """
        for name, value in self.chips.items():
            if value in (above.get(name), section.get(name)):
                continue
            section.pop(name, None)
            if value != below[name]:
                section[name] = value

    def do_save(self, flag=None, name=None):
        profile, old = self.profile, copy.deepcopy(self.profile)
        base, signal, preset = self.layers()
        if flag == "--mode":
            self.save_differences(signal, base, preset)
            if signal:
                profile.signals[self.line_hz] = signal
        elif flag == "--as":
            self.save_differences(profile.presets.setdefault(name, {}), base | signal, {})
        else:
            self.save_plainly([base] if flag == "--base" else [base, signal, preset])

        self.keep_backup(old)
        if flag == "--factory":
            self.factory = copy.deepcopy(profile)
