/* SPDX-License-Identifier: GPL-2.0-only */
/* Decides which controls a command writes. The table in Documentation/profiles.rst. No I/O. */

#ifndef RASTERCTL_PLAN_H
#define RASTERCTL_PLAN_H

#include "settings/choices.h"

/* In place of a value in struct monitor_state: nobody has noted one. */
#define NOT_RECORDED	(-2)

/**
 * struct monitor_state - what is kept for a monitor, beside its profile, until the next boot
 * @choices: the user's
 * @applied: for each control, what the layers below the white said when the chip was last
 *	brought in line with them, or UNSET if they said nothing. If the chip has another
 *	value, that is an unsaved change. If they say another, the chip is due to get it.
 */
struct monitor_state {
	struct user_choices choices;
	struct control_values applied;
};

/**
 * enum change_kind - which controls are written
 * @CHANGE_UPDATE: those for which the layers have a new value
 * @CHANGE_LOAD: all that the profile names; with all three gains it ends the selected white
 * @CHANGE_RESET: all, with their defaults; it ends the selected white
 * @CHANGE_PRESET: those of the old preset and the new one, and those at any other's value
 * @CHANGE_VALUES: those that the change itself gives a value
 * @CHANGE_RECORD_APPLIED: none; where nothing is noted as applied, what the layers say is
 * @CHANGE_SAVED: none, since the profile's new values have come from the chips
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
 * @kind: see above
 * @choices: the new ones, or NULL to keep them
 * @skipped: a mask of the kinds of chip to leave alone
 * @rebound: to follow: a mask of those that have forgotten their controls, and so get all
 * @service: to load or reset: the service controls too
 * @values: for CHANGE_VALUES; UNSET where there is none
 * @before: for CHANGE_SAVED: the profile as it was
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
 * struct plan - what is to be done
 * @write: the value for each control, or UNSET to leave it
 * @written: how many have one
 * @changed: how many of those have another now
 * @state: as it will be afterwards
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
