/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps one monitor at what its layers say, and leaves all else as the user set it. */

#ifndef RASTERCTL_MONITOR_WATCH_H
#define RASTERCTL_MONITOR_WATCH_H

#include "display/observer.h"
#include "monitor/chassis.h"
#include "settings/context.h"

/**
 * struct watched_chip - one of the monitor's chips
 * @binding: see chip_binding_id(); it changes when the driver binds again, which resets the
 *	controls
 * @open: it could be opened
 * @needs_all_settings: it has yet to get all its settings since then
 * @problem: why it did not take its last ones, or NULL
 */
struct watched_chip {
	unsigned long binding;
	bool open;
	bool needs_all_settings;
	char *problem;
};

/**
 * struct monitor_watch - one monitor
 * @context: has the last profile that could be read, and the last mode and signal that were known
 * @observed: its connector
 * @logged_signal: the last signal that the log names
 * @logged_preset: likewise
 * @output_signal: the last signal of the board's own output
 * @chassis_measures: the signal is the chassis's to tell, also while its driver is away
 * @signal_fds: for poll(); they tell when it may have changed
 * @signal_changed: they have done so
 * @state_changed: the state file may have changed
 * @profile_changed: the profile may have changed
 * @apply_pending: the layers may say something new
 * @watched: by kind
 * @problem: the last complaint about the profile
 */
struct monitor_watch {
	struct monitor_context context;
	const struct observed_connector *observed;
	struct signal logged_signal;
	char logged_preset[PRESET_SIZE];
	struct signal output_signal;
	bool chassis_measures;
	struct pollfd signal_fds[CHASSIS_NUM_POLL_FDS];
	bool signal_changed;
	bool state_changed;
	bool profile_changed;
	bool apply_pending;
	struct watched_chip watched[NUM_CHIP_KINDS];
	char *problem;
};

int log_failure_once(char **last, int status);

void monitor_watch_init(struct monitor_watch *watch, const struct chip_list *monitor,
			const char *file, const char *connector);
void monitor_watch_attach(struct monitor_watch *watch, struct chip_list chips);
void monitor_watch_step(struct monitor_watch *watch, bool retry);
void monitor_watch_free(struct monitor_watch *watch);

#endif
