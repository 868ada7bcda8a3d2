/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decides which controls a command gives their values from the layers. No I/O.
 *
 * Most commands must keep the user's unsaved changes, and so write only some controls. This
 * implements "What is written" in Documentation/profiles.rst. engine_apply() carries the plan out.
 */

#ifndef RASTERCTL_PLAN_H
#define RASTERCTL_PLAN_H

#include "settings/choices.h"
#include "settings/given.h"

/**
 * enum change_kind - which controls are written
 * @CHANGE_ALL: all of them
 * @CHANGE_LOAD: all except the gains of a selected white point
 * @CHANGE_UPDATE: those that are due, and those that the section of the old or the new mode or
 *	signal sets
 * @CHANGE_LEFT_OVER: those that still have the saved value of another mode, signal or preset
 * @CHANGE_PRESET: those that the old or the new preset sets, and those that have the value that any
 *	other preset gives them
 * @CHANGE_WHITE: the three gains
 */
enum change_kind {
	CHANGE_ALL,
	CHANGE_LOAD,
	CHANGE_UPDATE,
	CHANGE_LEFT_OVER,
	CHANGE_PRESET,
	CHANGE_WHITE,
};

/**
 * struct change - what a command asks for
 * @kind: which controls to write
 * @choices: the user's new choices, or NULL to keep the present ones
 * @skipped: the chips to leave alone, with one bit for each enum chip_kind
 * @service: write the service controls too
 */
struct change {
	enum change_kind kind;
	const struct user_choices *choices;
	unsigned int skipped;
	bool service;
};

int plan_chip(const struct change *change, const struct layers *layers, const char *old_preset,
	      const struct chip_snapshot *chip, struct given_values *given, int *values);

#endif
