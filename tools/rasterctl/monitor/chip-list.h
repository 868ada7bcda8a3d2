/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds the chips that have a driver bound, groups them into monitors, and acts on several at once.
 * Most commands start here, with chips_open_selected(). chip.h handles a single chip.
 */

#ifndef RASTERCTL_CHIP_LIST_H
#define RASTERCTL_CHIP_LIST_H

#include "monitor/chip.h"

#define MAX_DEVICE_OPTIONS	8

/* An array of chips, sorted by monitor and then by kind. It may be a slice of a larger list. */
struct chip_list {
	struct chip *list;
	unsigned int count;
};

#define for_each_chip(chips, each) \
	for (struct chip *each = (chips)->list; each < (chips)->list + (chips)->count; each++)

/* Iterates over the monitors in @chips. @each is a struct chip_list with one monitor's chips. */
#define for_each_monitor(chips, each)								\
	for (struct chip_list each = chips_of_monitor(chips, (chips)->list); each.count;	\
	     each = chips_of_monitor(chips, each.list + each.count))

void chips_scan(struct chip_list *chips);
int chips_select(struct chip_list *chips, const char * const *names);
int chips_find_only(const struct chip_list *chips, enum chip_kind kind, struct chip **found);
struct chip *chips_first(const struct chip_list *chips, enum chip_kind kind);
struct chip *chips_find(const struct chip_list *chips, const char *name);
int chips_check_unambiguous(const struct chip_list *chips);
struct chip_list chips_of_monitor(const struct chip_list *chips, struct chip *first);
void chips_free(struct chip_list *chips);

int chips_open(struct chip_list *chips);
int chips_open_selected(struct chip_list *chips, const char * const *names);
int chips_run_per_monitor(struct chip_list *chips, bool together,
			  int (*act)(struct chip_list *group, void *data), void *data);
int chips_find_control(const struct chip_list *chips, const char *text, struct control **found);
void chips_snapshot(const struct chip_list *chips, struct chip_snapshots *snapshots);
int chips_commit(struct chip_list *chips);

#endif
