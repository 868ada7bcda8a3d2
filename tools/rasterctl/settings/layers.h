/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Works out which value a control should have now. No I/O.
 *
 * A profile can set one control in several layers: the base section, and the sections for a video
 * mode, a signal and a preset. A signal without a section may get an estimate of its geometry, and
 * a selected white point sets the three gains. The highest layer that sets the control wins: see
 * enum layer, and "The rules" in Documentation/profiles.rst.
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
 */
struct layers {
	const struct profile *profile;
	struct profile_selector selector;
	const struct white_gains *white;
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
int check_board_range(const struct profile *profile, unsigned int line,
		      const struct control_range *range, int val);

struct section *layers_section(const struct layers *layers, enum chip_kind kind, enum layer layer);
const struct section *layers_top_section(const struct layers *layers, enum layer bottom,
					 enum layer top);
bool layers_are_estimated(const struct layers *layers);
const char *layers_geometry_source(const struct layers *layers);

struct resolved_value layers_resolve(const struct layers *layers, enum chip_kind kind,
				     unsigned int field, const struct control_range *range);
int layers_chip_value(const struct layers *layers, const struct chip_snapshot *chip,
		      unsigned int field);
int layers_value(const struct layers *layers, enum chip_kind kind, unsigned int field);

#endif
