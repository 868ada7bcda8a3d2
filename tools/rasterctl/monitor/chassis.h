/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Talks to the raster-chassis driver: reads the signal that it measures and the limits that it
 * enforces, and fires the degauss coil. Uses only sysfs, so the chips need not be open.
 */

#ifndef RASTERCTL_CHASSIS_H
#define RASTERCTL_CHASSIS_H

#include "model/signal.h"
#include "monitor/chip-list.h"

#define CHASSIS_WORD_SIZE	16

/**
 * struct chassis_axis - the line rate or the frame rate, as the chassis sees it
 * @hz: the measured rate, or -1 if this sync input is not wired
 * @min: the lowest rate allowed in hertz, or 0 if there is no limit
 * @max: the highest rate allowed in hertz, or 0 if there is no limit
 * @input: the state of the sync input, from status/h_input or status/v_input
 */
struct chassis_axis {
	double hz;
	double min;
	double max;
	char input[CHASSIS_WORD_SIZE];
};

/* The chassis's status and limits. @state is the word in status/state. */
struct chassis_status {
	char state[CHASSIS_WORD_SIZE];
	struct chassis_axis line;
	struct chassis_axis frame;
};

void chassis_read(const struct chip *chassis, struct chassis_status *status);
bool chassis_is_disconnected(const struct chassis_axis *axis);
bool chassis_measures_signal(const struct chip_list *monitor);
int chassis_read_signal(const struct chip_list *monitor, bool wait, struct signal *signal);
char *chassis_check_unenforced_limits(const struct chip_list *monitor, const struct signal *signal);
char *chassis_check_all_limits(const struct chip_list *monitor, const struct signal *signal);
bool chassis_has_unenforced_limit(const struct chip_list *monitor);
bool chassis_has_line_rate_limit(const struct chip_list *monitor);

bool chassis_can_degauss(const struct chip_list *monitor);
int chassis_degauss(const struct chip_list *monitor);

#endif
