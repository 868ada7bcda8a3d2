/* SPDX-License-Identifier: GPL-2.0-only */
/* Picks the values that a save stores: those that are unsaved, or a whole snapshot. */

#ifndef RASTERCTL_SAVE_VALUES_H
#define RASTERCTL_SAVE_VALUES_H

#include "settings/engine.h"
#include "settings/record.h"

/**
 * struct save_request - what to save
 * @named: the mode, signal or preset to save for; all zero if the user names none
 * @for_mode: save for the mode or signal in @named, or for the present signal if there is none
 * @base: store every value in the base sections, changed or not
 * @keep_empty_preset: create the preset even if it has no values, so that selecting it is no
 *	error
 * @whole_geometry: store every geometry control for the present signal, if that is known
 * @with_gains: with @for_mode, store the three gains, changed or not
 * @earlier: unless NULL or UNSET, the value that a control had before the user changed it. The base
 *	section gets that instead of the default, if the profile lacks the control.
 */
struct save_request {
	struct profile_selector named;
	bool for_mode;
	bool base;
	bool keep_empty_preset;
	bool whole_geometry;
	bool with_gains;
	const struct control_values *earlier;
};

/**
 * struct save_values - the arguments for record.h, and the controls that cannot be stored
 * @changed: the value to store for each control, or UNSET
 * @missing: the value for each control that the profile lacks
 * @white: the selected white point with its gains, if it is to become the saved one
 * @left_out: the names of the changed controls that have no place to go, or NULL
 */
struct save_values {
	struct control_values changed;
	struct control_values missing;
	struct white_gains white;
	char *left_out;
};

void save_values_of_present_signal(const struct engine *engine, bool for_base,
				   struct control_values *present);
void save_values_pick(const struct engine *engine, const struct save_request *request,
		      const struct save_scope *scope, const struct control_values *own,
		      struct save_values *values);

#endif
