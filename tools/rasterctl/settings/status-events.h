/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The part of "rasterctl watch" that logs a monitor's changes of state, and failures of its buses.
 */

#ifndef RASTERCTL_STATUS_EVENTS_H
#define RASTERCTL_STATUS_EVENTS_H

#include <poll.h>

#include "monitor/status.h"

/* The files for poll(): each kind of chip's bus_error, and then the monitor's state */
#define NUM_STATUS_FDS	(NUM_CHIP_KINDS + 1)

/**
 * struct logged_bus - what has been logged about one chip's bus
 * @binding: the chip_binding_id() of the driver that counted @failures
 * @failures: the chip's bus_failures
 * @failing: the last line was about a failure
 */
struct logged_bus {
	unsigned long binding;
	long failures;
	bool failing;
};

/**
 * struct status_events - what has been logged about one monitor
 * @fds: the sysfs files that wake poll(); see NUM_STATUS_FDS
 * @state: the state
 * @reason_id: the first reason for a dark screen in that state, or NULL if there was none
 * @buses: indexed by enum chip_kind
 */
struct status_events {
	struct pollfd fds[NUM_STATUS_FDS];
	char state[STATUS_WORD_SIZE];
	const char *reason_id;
	struct logged_bus buses[NUM_CHIP_KINDS];
};

void status_events_init(struct status_events *events);
void status_events_attach(struct status_events *events, const struct chip_list *monitor);
void status_events_log(struct status_events *events, const struct chip_list *monitor,
		       const char *connector);

#endif
