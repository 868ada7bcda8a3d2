/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Saves the user's changes in a profile, for "rasterctl save" and the editor. This handles the
 * files and the messages. save-values.h picks the values, and record.h decides where each goes.
 */

#ifndef RASTERCTL_SAVE_H
#define RASTERCTL_SAVE_H

#include "settings/save-values.h"

#define MAX_SAVE_REMARKS	8

/**
 * struct save_result - what a save has done; the new profile is in the engine
 * @before: the profile from before the save
 * @selector: the mode, signal and preset that chose the sections
 * @saved_for: the mode, signal or preset that the values were stored for; all zero if none
 * @overridden: another section overrides a value that was stored
 * @remarks: messages for the user, ended by NULL
 */
struct save_result {
	struct profile *before;
	struct profile_selector selector;
	struct profile_selector saved_for;
	bool overridden;
	char *remarks[MAX_SAVE_REMARKS + 1];
};

int save_to_profile(struct engine *engine, const struct save_request *request,
		    struct save_result *result);
void save_result_free(struct save_result *result);
int save_to_text(struct engine *engine, const struct save_request *request, char **text);

#endif
