/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decides which controls a command writes, and with which values. No I/O.
 *
 * The layers (layers.h) say which value a control should have, but most commands must keep the
 * user's unsaved changes and so write only some controls. This implements the table "What each
 * command writes" in Documentation/profiles.rst. context_commit() carries the plan out.
 */

#ifndef RASTERCTL_PLAN_H
#define RASTERCTL_PLAN_H

#include "settings/choices.h"

/* A value in monitor_state.applied: no program has recorded one for this control since boot. */
#define NOT_RECORDED	(-2)

/**
 * struct monitor_state - what is kept for a monitor in its state file, until the next boot
 * @choices: the preset and the white point that the user has selected
 * @applied: for each control, the value that the profile resolved to when it was last applied
 *	to the chip, ignoring a selected white point; UNSET if the profile gave no value, or
 *	NOT_RECORDED
 *
 * If the chip's value differs from @applied, the user has made an unsaved change. If the
 * profile now resolves to a value other than @applied, the chip is due to get the new value.
 */
struct monitor_state {
	struct user_choices choices;
	struct control_values applied;
};

/**
 * enum change_kind - which controls are written
 * @CHANGE_UPDATE: the controls for which the layers have a new value
 * @CHANGE_LOAD: every control that the profile sets; if that includes all three gains, the
 *	selected white point is deselected
 * @CHANGE_RESET: every control, with its default; the selected white point is deselected
 * @CHANGE_PRESET: the controls that the old or the new preset sets, and those that have the
 *	value that any other preset gives them
 * @CHANGE_VALUES: the controls that have a value in &change.values
 * @CHANGE_RECORD_APPLIED: none; records the profile's value as applied wherever none is
 *	recorded yet
 * @CHANGE_SAVED: none; records the values that a save has changed as applied, since they came
 *	from the chips
 */
enum change_kind {
	CHANGE_UPDATE,
	CHANGE_LOAD,
	CHANGE_RESET,
	CHANGE_PRESET,
	CHANGE_VALUES,
	CHANGE_RECORD_APPLIED,
	CHANGE_SAVED,
};

/**
 * struct change - what a command asks for
 * @kind: which controls to write
 * @choices: the user's new choices, or NULL to keep the present ones
 * @skipped: the chips to leave alone, with one bit for each enum chip_kind
 * @rebound: for CHANGE_UPDATE: the chips that get all their settings because their driver has
 *	bound again, with one bit for each enum chip_kind
 * @service: for CHANGE_LOAD and CHANGE_RESET: write the service controls too
 * @values: for CHANGE_VALUES: the values to write, with UNSET for the other controls
 * @before: for CHANGE_SAVED: the profile from before the save
 */
struct change {
	enum change_kind kind;
	const struct user_choices *choices;
	unsigned int skipped;
	unsigned int rebound;
	bool service;
	const struct control_values *values;
	const struct profile *before;
};

/**
 * struct plan - the result of plan_change()
 * @write: the value to write to each control, or UNSET to leave it alone
 * @written: the number of controls that have a value in @write
 * @changed: the number of those values that differ from the chip's present value
 * @state: the monitor's state once the plan has been carried out
 */
struct plan {
	struct control_values write;
	unsigned int written;
	unsigned int changed;
	struct monitor_state state;
};

int plan_change(const struct change *change, const struct profile *profile,
		const struct profile_selector *selector, const struct monitor_state *state,
		const struct chip_snapshots *chips, struct plan *plan);

#endif
