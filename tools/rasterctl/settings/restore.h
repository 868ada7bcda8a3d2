/* SPDX-License-Identifier: GPL-2.0-only */
/* From a profile to the chips. */

#ifndef RASTERCTL_RESTORE_H
#define RASTERCTL_RESTORE_H

#include "monitor/chips.h"
#include "settings/catalog.h"
#include "settings/layers.h"

/**
 * struct recall - the layers that speak for some chips
 * @own: the first chip's monitor's own files
 * @profile: the one that was read
 * @layers: that profile, and as much of the present scene as it cares about
 */
struct recall {
	struct own own;
	struct profile *profile;
	struct layers layers;
};

int recall_profile(const struct own *own, const char *file, struct profile **profile);
int recall_read(struct recall *recall, const struct chips *chips, const char *file,
		const char *connector);
void recall_free(struct recall *recall);
int recall_note_leftovers(const struct recall *recall, const struct chips *chips, bool service);
int recall_each(struct chips *chips, const char *file, const char *connector, bool needed,
		int (*act)(struct chips *group, const struct recall *recall, void *data),
		void *data);

int restore_check(const struct layers *layers, const struct control *control, int *val);
int restore(struct chips *chips, const struct layers *layers, bool service, unsigned int *changed);
int restore_preset(struct chips *chips, const struct layers *layers, const char *old_preset,
		   unsigned int *changed);
void restore_report(const char *done, unsigned int changed);

#endif
