/* SPDX-License-Identifier: GPL-2.0-only */
/* The one answer to which value applies now, and its inverse for a save. No I/O. */

#ifndef RASTERCTL_LAYERS_H
#define RASTERCTL_LAYERS_H

#include <stdint.h>

#include "model/colour.h"
#include "model/value.h"
#include "profile/profile.h"

/* Later ones win. With LAYER_NONE the control stays as it is. */
enum layer { LAYER_NONE, LAYER_DEFAULT, LAYER_BASE, LAYER_MODE, LAYER_WHITE };

/**
 * struct layers - all that has a say
 * @profile: the base and the modes; NULL if there is none
 * @mode: the present video mode, or base_mode
 * @white: a white point that is selected and not the saved one, or NULL
 * @reset: the defaults speak for every control
 */
struct layers {
	const struct profile *profile;
	struct mode mode;
	const struct white *white;
	bool reset;
};

/* @val is UNSET with LAYER_NONE. @line is the profile's, or 0. */
struct answer {
	int val;
	enum layer layer;
	unsigned int line;
};

enum save_scope {
	/* In the mode's section where that has the control, and otherwise in the base */
	SAVE_WHERE_IT_APPLIES,
	/* What differs from the base goes into the mode's section. */
	SAVE_FOR_MODE,
	/* In the base, but for the controls that any mode has */
	SAVE_MODE_UNKNOWN,
};

/* Masks of fields: those that the mode's section holds, and changes that found no place */
struct recorded {
	uint32_t in_mode;
	uint32_t left_out;
};

struct answer layers_resolve(const struct layers *layers, enum kind kind, unsigned int field,
			     const struct range *range);
int layers_value(const struct layers *layers, enum kind kind, unsigned int field);
uint32_t layers_changes(const struct layers *layers, const struct snapshot *chip,
			int applied[MAX_FIELDS]);
struct recorded layers_record(struct profile *profile, const struct snapshot *chip,
			      const struct mode *mode, enum save_scope scope);

#endif
