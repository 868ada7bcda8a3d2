/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Works out which value a control should have now. No I/O.
 *
 * A profile can set one control in several layers: the base section, and the sections for a video
 * mode, a signal and a preset. A selected white point adds a layer for the three gains. The highest
 * layer that sets the control wins: see enum layer, and "Which value applies" in
 * Documentation/profiles.rst. plan.h uses the result to decide what to write to the chips, and
 * record.h does the reverse for a save.
 */

#ifndef RASTERCTL_LAYERS_H
#define RASTERCTL_LAYERS_H

#include <stdint.h>

#include "model/colour.h"
#include "model/value.h"
#include "profile/profile.h"

/**
 * struct layers - the inputs to layers_resolve()
 * @profile: the profile whose sections are searched, or NULL if there is none
 * @selector: the mode, signal and preset that choose the sections, as far as they are known
 * @white: the selected white point with its gains, or NULL
 * @reset: a control that no layer sets resolves to its default instead of UNSET
 */
struct layers {
	const struct profile *profile;
	struct profile_selector selector;
	const struct white_gains *white;
	bool reset;
};

/**
 * struct resolved_value - the value that applies to a control, and where it comes from
 * @val: the value, or UNSET if the control is to stay as it is
 * @layer: the layer that gives the value; LAYER_NONE if @val is UNSET
 * @line: the line of the profile that gives the value, or 0
 */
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
