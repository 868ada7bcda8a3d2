/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the chips, grouping them into monitors, and acting on several. */

#ifndef RASTERCTL_CHIP_LIST_H
#define RASTERCTL_CHIP_LIST_H

#include "monitor/chip.h"

#define MAX_DEVICE_OPTIONS	8

/* In order of monitor, then kind */
struct chips {
	struct chip *list;
	unsigned int count;
};

#define for_each_chip(chips, each) \
	for (struct chip *each = (chips)->list; each < (chips)->list + (chips)->count; each++)

/* Makes @each the chips of one monitor after another. */
#define for_each_monitor(chips, each)						\
	for (struct chips each = chips_monitor(chips, (chips)->list); each.count;	\
	     each = chips_monitor(chips, each.list + each.count))

void chips_scan(struct chips *chips);
int chips_select(struct chips *chips, const char * const *names);
int chips_one(const struct chips *chips, enum kind kind, struct chip **found);
struct chip *chips_first(const struct chips *chips, enum kind kind);
struct chip *chips_find(const struct chips *chips, const char *name);
int chips_unambiguous(const struct chips *chips);
struct chips chips_monitor(const struct chips *chips, struct chip *first);
void chips_free(struct chips *chips);

int chips_open(struct chips *chips);
int chips_open_selected(struct chips *chips, const char * const *names);
int chips_each(struct chips *chips, bool together, int (*act)(struct chips *group, void *data),
	       void *data);
int chips_control(const struct chips *chips, const char *text, struct control **found);
void chips_snapshot(const struct chips *chips, struct snapshots *snapshots);
int chips_commit(struct chips *chips);

#endif
