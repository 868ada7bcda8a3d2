/* SPDX-License-Identifier: GPL-2.0-only */
/* The contents of a monitor's two files in STATE_DIR (state.h): JSON that only rasterctl reads. */

#ifndef RASTERCTL_STATE_JSON_H
#define RASTERCTL_STATE_JSON_H

#include "settings/choices.h"
#include "settings/given.h"

/**
 * struct given_record - the values that a monitor's chips were given, by enum chip_kind
 * @own: those from the monitor's own profile
 * @other: those from the last other file that was applied
 * @other_id: identifies that file, or is 0 if there is none
 */
struct given_record {
	struct given_values own[NUM_CHIP_KINDS];
	struct given_values other[NUM_CHIP_KINDS];
	uint32_t other_id;
};

/* The caller frees the text. */
char *choices_to_text(const struct user_choices *choices);
char *record_to_text(const struct given_record *record);

void choices_from_text(const char *text, struct user_choices *choices);
bool record_from_text(const char *text, struct given_record *record);

#endif
