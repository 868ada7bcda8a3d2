/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decides in which section of a profile a save puts each of a chip's values. No I/O.
 *
 * This is the inverse of layers.h: afterwards the profile resolves to the values that the chip has.
 * save.c calls it for each chip, and handles the files and the messages.
 */

#ifndef RASTERCTL_RECORD_H
#define RASTERCTL_RECORD_H

#include "settings/layers.h"

/**
 * struct save_scope - which sections a save writes to
 * @into: the layer that gets the values that differ from the layers below it. With LAYER_BASE,
 *	each value goes to the highest section that applies and already sets the control, or else to
 *	the base.
 * @unknown: only with LAYER_BASE: a LAYER_BIT() mask of the layers whose mode or signal could
 *	not be read, so that any of their sections might apply
 * @white: the selected white point, or 0. With LAYER_BASE the gains are saved as that white
 *	point.
 * @geometry: if not NULL, all geometry controls go to the signal's section. A geometry control
 *	that the base section lacks is added to the base with its value from here.
 */
struct save_scope {
	enum layer into;
	unsigned int unknown;
	int white;
	const struct control_values *geometry;
};

/**
 * struct record_result - what became of a chip's values, as masks with one bit for each field
 * @in_section: the fields that the section of the layer &save_scope.into now holds
 * @overridden: the fields that were saved for that layer, but that a higher layer overrides
 * @left_out: the fields whose new value could not be stored
 */
struct record_result {
	uint32_t in_section;
	uint32_t overridden;
	uint32_t left_out;
};

struct record_result record_chip_values(struct profile *profile, const struct chip_snapshot *chip,
					const struct profile_selector *selector,
					struct save_scope scope);

#endif
