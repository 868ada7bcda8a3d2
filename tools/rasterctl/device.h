/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the chips, grouping them into monitors, and picking some. */

#ifndef RASTERCTL_DEVICE_H
#define RASTERCTL_DEVICE_H

#include "tables.h"

#define MAX_DEVICE_OPTIONS	8

struct control;

/**
 * struct chip - one chip that has its driver
 * @kind: which of the three
 * @device: the kernel's name, such as 1-0046
 * @name: the stable name, such as kb2512-1-0046
 * @monitor: its monitor's name: the I2C bus of a CRT, the SPI device of a panel
 * @dir: its sysfs directory
 * @node: its V4L2 node, or NULL
 * @fd: that node once chip_open() has run, or -1
 * @controls: what the node offers
 * @num_controls: how many
 */
struct chip {
	enum kind kind;
	char *device;
	char *name;
	char *monitor;
	char *dir;
	char *node;
	int fd;
	struct control *controls;
	unsigned int num_controls;
};

/* In order of monitor, then kind */
struct chips {
	struct chip *list;
	unsigned int count;
};

#define for_each_chip(chips, each) \
	for (struct chip *each = (chips)->list; each < (chips)->list + (chips)->count; each++)

void chips_scan(struct chips *chips);
int chips_select(struct chips *chips, const char * const *names);
int chips_one(const struct chips *chips, enum kind kind, struct chip **found);
int chips_unambiguous(const struct chips *chips);
void chips_free(struct chips *chips);

bool chip_starts_monitor(const struct chips *chips, const struct chip *chip);
char *chip_profile_path(const struct chip *chip);

#endif
