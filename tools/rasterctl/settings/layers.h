/* SPDX-License-Identifier: GPL-2.0-only */
/* The one answer to which value applies now. No I/O. */

#ifndef RASTERCTL_LAYERS_H
#define RASTERCTL_LAYERS_H

#include <stdint.h>

#include "model/colour.h"
#include "model/value.h"
#include "profile/profile.h"

/**
 * struct layers - all that has a say
 * @profile: the base, the modes, the signals and the presets; NULL if there is none
 * @scene: as much as is known of the present
 * @white: a white point that is selected and not the saved one, or NULL
 * @reset: the defaults speak for every control
 */
struct layers {
	const struct profile *profile;
	struct scene scene;
	const struct white *white;
	bool reset;
};

/* @val is UNSET with LAYER_NONE. @line is the profile's, or 0. */
struct answer {
	int val;
	enum layer layer;
	unsigned int line;
};

int entry_value(const struct entry *entry, const struct range *range);
struct section *layers_section(const struct layers *layers, enum kind kind, enum layer layer);
struct answer layers_resolve(const struct layers *layers, enum kind kind, unsigned int field,
			     const struct range *range);
int layers_value(const struct layers *layers, enum kind kind, unsigned int field);
uint32_t layers_changes(const struct layers *layers, const struct snapshot *chip,
			int applied[MAX_FIELDS]);
uint32_t layers_switch(const struct layers *layers, const char *old_preset,
		       const struct snapshot *chip);

#endif
