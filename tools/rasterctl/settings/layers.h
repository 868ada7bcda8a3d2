/* SPDX-License-Identifier: GPL-2.0-only */
/* The one answer to which value applies now. No I/O. */

#ifndef RASTERCTL_LAYERS_H
#define RASTERCTL_LAYERS_H

#include <stdint.h>

#include "model/colour.h"
#include "model/value.h"
#include "profile/profile.h"

/**
 * struct layers - the inputs to layers_resolve()
 * @profile: the base, the modes, the signals and the presets; NULL if there is none
 * @selector: as much as is known of the present
 * @white: the selected white, or NULL
 * @reset: the defaults speak for every control
 */
struct layers {
	const struct profile *profile;
	struct profile_selector selector;
	const struct white_gains *white;
	bool reset;
};

/* @val is UNSET with LAYER_NONE. @line is the profile's, or 0. */
struct resolved_value {
	int val;
	enum layer layer;
	unsigned int line;
};

int entry_value(const struct profile_entry *entry, const struct control_range *range);
struct section *layers_section(const struct layers *layers, enum chip_kind kind, enum layer layer);
struct resolved_value layers_resolve(const struct layers *layers, enum chip_kind kind,
				     unsigned int field, const struct control_range *range);
int layers_value(const struct layers *layers, enum chip_kind kind, unsigned int field);
int layers_resolve_checked(const struct layers *layers, const struct chip_snapshot *chip,
			   unsigned int field, int *val);
int layers_check_profile(const struct profile *profile, const struct chip_snapshots *chips);
const struct section *layers_top_section(const struct layers *layers, enum layer bottom,
					 enum layer top);

#endif
