/* SPDX-License-Identifier: GPL-2.0-only */
/* Between chips and profiles: what load, save, tune and watch share. */

#ifndef RASTERCTL_MEMORY_H
#define RASTERCTL_MEMORY_H

#include "control.h"
#include "profile.h"

/* The profile that speaks for each kind of chip, or NULL */
struct memory {
	struct profile *profiles[NUM_KINDS];
};

int memory_read(struct memory *memory, const struct chips *chips, const char *file);
bool memory_is_empty(const struct memory *memory);
bool memory_has_modes(const struct memory *memory);
void memory_free(struct memory *memory);
int memory_stage(const struct memory *memory, struct chips *chips, const struct mode *mode,
		 bool service);
int memory_save(const struct chips *chips, const char *file, const struct mode *mode,
		bool for_mode);

#endif
