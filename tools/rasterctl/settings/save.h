/* SPDX-License-Identifier: GPL-2.0-only */
/* From the chips to a profile. */

#ifndef RASTERCTL_SAVE_H
#define RASTERCTL_SAVE_H

#include "settings/context.h"

#define MAX_SAVE_REMARKS	8

/**
 * struct save_request - what to save
 * @named: the mode, signal or preset to store the differences for, if the user names one
 * @for_mode: store the differences for @named, or else for the present signal
 * @base: store all in the base, whatever the mode
 * @keep_empty_preset: an empty preset is stored too, so that using it is no error
 * @geometry: as in &struct save_scope; it counts only if the signal is known
 */
struct save_request {
	struct profile_selector named;
	bool for_mode;
	bool base;
	bool keep_empty_preset;
	const struct control_values *geometry;
};

/**
 * struct save_result - what a save has done; the context has the profile as it is now
 * @before: the profile as it was
 * @selector: the one that it was saved in
 * @part: the mode, signal or preset that it was for, if anything is stored for that
 * @remarks: what the user should know; NULL ends them
 */
struct save_result {
	struct profile *before;
	struct profile_selector selector;
	struct profile_selector part;
	char *remarks[MAX_SAVE_REMARKS + 1];
};

int save_to_profile(struct monitor_context *context, const struct save_request *request,
		    struct save_result *result);
void save_result_free(struct save_result *result);
int save_to_text(struct monitor_context *context, const struct save_request *request, char **text);

#endif
