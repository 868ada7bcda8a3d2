/* SPDX-License-Identifier: GPL-2.0-only */
/* The inverse of the layers: where a save puts each value. No I/O. */

#ifndef RASTERCTL_RECORD_H
#define RASTERCTL_RECORD_H

#include "settings/layers.h"

/**
 * struct save_scope - what a save is for
 * @into: the layer that gets what differs from those below it. With LAYER_BASE each
 *	value goes to the highest section that applies and has the control.
 * @unknown: a mask of the layers in which any section might apply; only for LAYER_BASE
 * @white: the point of the selected white, or 0. With LAYER_BASE the gains are saved as that.
 * @geometry: unless NULL, the whole geometry goes to the signal's section, and a base that
 *	lacks a control of it gets this value
 */
struct save_scope {
	enum layer into;
	unsigned int unknown;
	int white;
	const struct control_values *geometry;
};

/**
 * struct record_result - masks of fields
 * @held: those that the section of the layer @into holds
 * @hidden: those that were stored there, under a higher layer that sets them too
 * @left_out: changes that found no place
 */
struct record_result {
	uint32_t held;
	uint32_t hidden;
	uint32_t left_out;
};

struct record_result record_chip_values(struct profile *profile, const struct chip_snapshot *chip,
					const struct profile_selector *selector,
					struct save_scope scope);

#endif
