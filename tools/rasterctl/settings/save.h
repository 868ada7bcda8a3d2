/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Saves the chips' present values in a profile, for "rasterctl save" and the editor. This handles
 * the files, the state and the messages; record.h decides in which section each value goes.
 */

#ifndef RASTERCTL_SAVE_H
#define RASTERCTL_SAVE_H

#include "settings/context.h"

#define MAX_SAVE_REMARKS	8

/**
 * struct save_request - what to save
 * @named: the mode, signal or preset to save for; all zero if the user names none
 * @for_mode: save for the mode or signal in @named, or for the present signal if there is none
 * @base: store every value in the base sections, whatever the mode
 * @keep_empty_preset: create the preset even if it has no values, so that selecting it is no
 *	error
 * @geometry: see &struct save_scope; ignored unless the signal is known
 */
struct save_request {
	struct profile_selector named;
	bool for_mode;
	bool base;
	bool keep_empty_preset;
	const struct control_values *geometry;
};

/**
 * struct save_result - what a save has done; the new profile is in the context
 * @before: the profile from before the save
 * @selector: the mode, signal and preset that chose the sections
 * @saved_for: the mode, signal or preset that the values were stored for; all zero if none
 * @remarks: messages for the user, ended by NULL
 */
struct save_result {
	struct profile *before;
	struct profile_selector selector;
	struct profile_selector saved_for;
	char *remarks[MAX_SAVE_REMARKS + 1];
};

int save_to_profile(struct monitor_context *context, const struct save_request *request,
		    struct save_result *result);
void save_result_free(struct save_result *result);
int save_to_text(struct monitor_context *context, const struct save_request *request, char **text);

#endif
