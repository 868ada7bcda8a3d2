/* SPDX-License-Identifier: GPL-2.0-only */
/* What a monitor's chassis has measured, what it allows, and its coil. This uses sysfs alone. */

#ifndef RASTERCTL_CHASSIS_H
#define RASTERCTL_CHASSIS_H

#include <poll.h>

#include "model/signal.h"
#include "monitor/chip-list.h"

#define CHASSIS_WORD		16
#define CHASSIS_NUM_FILES	5

/* In hertz. @hz is -1 if the input is not wired, and the limits 0 if there are none. */
struct chassis_axis {
	double hz;
	double min;
	double max;
	char input[CHASSIS_WORD];
};

struct chassis_status {
	char state[CHASSIS_WORD];
	struct chassis_axis line;
	struct chassis_axis frame;
};

void chassis_read(const struct chip *chassis, struct chassis_status *status);
bool chassis_is_disconnected(const struct chassis_axis *axis);
bool chassis_measures(const struct chips *monitor);
int chassis_signal(const struct chips *monitor, bool wait, struct signal *signal);
char *chassis_objection(const struct chips *monitor, const struct signal *signal);
char *chassis_breach(const struct chips *monitor, const struct signal *signal);
bool chassis_trusts_the_mode(const struct chips *monitor);
bool chassis_limits_the_line_rate(const struct chips *monitor);

bool chassis_can_degauss(const struct chips *monitor);
int chassis_degauss(const struct chips *monitor);

void chassis_subscribe(const struct chips *monitor, struct pollfd fds[CHASSIS_NUM_FILES]);
bool chassis_take_events(struct pollfd fds[CHASSIS_NUM_FILES]);
void chassis_unsubscribe(struct pollfd fds[CHASSIS_NUM_FILES]);

#endif
