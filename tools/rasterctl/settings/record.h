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
 */
struct save_scope {
	enum layer into;
	unsigned int unknown;
};

/* Masks of fields: those that the layer @into holds, and changes that found no place */
struct recorded {
	uint32_t held;
	uint32_t left_out;
};

struct recorded record_chip(struct profile *profile, const struct snapshot *chip,
			    const struct scene *scene, struct save_scope scope);

#endif
