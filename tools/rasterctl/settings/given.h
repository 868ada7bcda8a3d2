/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The values that the engine has given to a chip, and the one meaning of "unsaved". No I/O.
 *
 * A control's given value is the one that the engine last wrote to it from the layers. If the
 * chip has another value, the user has changed the control, and it is unsaved. If the layers have
 * another value, the control is due to be written.
 */

#ifndef RASTERCTL_GIVEN_H
#define RASTERCTL_GIVEN_H

#include "settings/layers.h"

/**
 * struct given_values - what one chip was last given from one profile
 * @binding: the chip_binding_id() at that time; a driver that binds again resets the controls
 * @input: the mode and the signal at the last load, update or save
 * @val: each control's given value; UNSET if it is taken to be the one that the layers have
 * @named: a mask of the controls that the user has set by name since. These are unsaved even if
 *	the value is the given one, which may have been another signal's.
 */
struct given_values {
	unsigned long binding;
	struct profile_selector input;
	int val[MAX_FIELDS];
	uint32_t named;
};

void given_clear(struct given_values *given);
void given_set(struct given_values *given, unsigned int field, int val);
int given_value(const struct given_values *given, const struct layers *layers,
		const struct chip_snapshot *chip, unsigned int field);

bool given_is_unsaved(const struct given_values *given, const struct layers *layers,
		      const struct chip_snapshot *chip, unsigned int field);
bool given_is_left_over(const struct given_values *given, const struct layers *layers,
			const struct chip_snapshot *chip, unsigned int field);
bool given_section_has_changed(const struct given_values *given, const struct layers *layers,
			       enum chip_kind kind, unsigned int field);

void given_match_saved(struct given_values *given, const struct layers *layers,
		       const struct chip_snapshot *chip);
void given_rebuild(struct given_values *given, const struct profile *profile,
		   const struct chip_snapshot *chip);

#endif
