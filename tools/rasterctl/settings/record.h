/* SPDX-License-Identifier: GPL-2.0-only */
/* Decides in which section of a profile a save puts each value. No I/O. */

#ifndef RASTERCTL_RECORD_H
#define RASTERCTL_RECORD_H

#include "settings/layers.h"

/**
 * struct save_scope - where a save puts its values
 * @selector: the mode, signal and preset that the values are for
 * @into: the layer that gets them. With LAYER_BASE, each goes to the section that its saved value
 *	came from.
 * @whole_geometry: the signal's section gets every geometry control, changed or not
 */
struct save_scope {
	struct profile_selector selector;
	enum layer into;
	bool whole_geometry;
};

struct section_key record_signal_key(const struct profile *profile, enum chip_kind kind,
				     const struct signal *signal);
void record_missing_values(struct profile *profile, const struct chip_snapshots *chips,
			   const struct control_values *values);
void record_values(struct profile *profile, const struct chip_snapshots *chips,
		   const struct control_values *values, const struct save_scope *scope);

#endif
