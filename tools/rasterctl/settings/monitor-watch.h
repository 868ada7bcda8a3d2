/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps one monitor at what its layers say, and leaves all else as the user set it. */

#ifndef RASTERCTL_MONITOR_WATCH_H
#define RASTERCTL_MONITOR_WATCH_H

#include "display/observer.h"
#include "monitor/chassis.h"
#include "settings/context.h"

/**
 * struct followed - one of the monitor's chips
 * @binding: see chip_binding(); it changes when the driver binds again, which resets the controls
 * @open: it could be opened
 * @fresh: it has yet to get all its settings since then
 * @problem: why it did not take its last ones, or NULL
 */
struct followed {
	unsigned long binding;
	bool open;
	bool fresh;
	char *problem;
};

/**
 * struct follower - one monitor
 * @context: has the last profile that could be read, and the last mode and signal that were known
 * @feed: its connector
 * @logged: the last signal that the log names
 * @logged_preset: likewise
 * @shown: the last signal of the board's own output
 * @measured: the signal is the chassis's to tell, also while its driver is away
 * @signal_fds: for poll(); they tell when it may have changed
 * @signal_changed: they have done so
 * @state_changed: the state file may have changed
 * @edited: the profile may have changed
 * @due: the layers may say something new
 * @followed: by kind
 * @problem: the last complaint about the profile
 */
struct follower {
	struct context context;
	const struct feed *feed;
	struct signal logged;
	char logged_preset[PRESET_SIZE];
	struct signal shown;
	bool measured;
	struct pollfd signal_fds[CHASSIS_NUM_FILES];
	bool signal_changed;
	bool state_changed;
	bool edited;
	bool due;
	struct followed followed[NUM_KINDS];
	char *problem;
};

int complain(char **last, int status);

void follower_init(struct follower *follower, const struct chips *monitor, const char *file,
		   const char *connector);
void follower_attach(struct follower *follower, struct chips chips);
void follower_step(struct follower *follower, bool retry);
void follower_free(struct follower *follower);

#endif
