/* SPDX-License-Identifier: GPL-2.0-only */
/* What a monitor's chassis has measured, what it allows, and its coil. This uses sysfs alone. */

#ifndef RASTERCTL_CHASSIS_H
#define RASTERCTL_CHASSIS_H

#include <poll.h>

#include "model/signal.h"
#include "monitor/chip-list.h"

#define CHASSIS_WORD_SIZE	16
#define CHASSIS_NUM_POLL_FDS	5

/* In hertz. @hz is -1 if the input is not wired, and the limits 0 if there are none. */
struct chassis_axis {
	double hz;
	double min;
	double max;
	char input[CHASSIS_WORD_SIZE];
};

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

void chassis_subscribe(const struct chip_list *monitor, struct pollfd fds[CHASSIS_NUM_POLL_FDS]);
bool chassis_take_events(struct pollfd fds[CHASSIS_NUM_POLL_FDS]);
void chassis_unsubscribe(struct pollfd fds[CHASSIS_NUM_POLL_FDS]);

#endif
