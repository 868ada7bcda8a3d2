/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps one monitor at what its layers say, and leaves all else as the user set it. */

#ifndef RASTERCTL_FOLLOWER_H
#define RASTERCTL_FOLLOWER_H

#include "display/observer.h"
#include "monitor/chassis.h"
#include "settings/catalog.h"
#include "settings/layers.h"

/**
 * struct followed - one of the monitor's chips
 * @binding: see chip_binding(); another one has forgotten its controls
 * @open: it could be opened
 * @applied: what the layers last said of each control, or UNSET
 * @owed: a mask of the controls that have not taken that value yet
 * @problem: the last complaint about it
 */
struct followed {
	unsigned long binding;
	bool open;
	int applied[MAX_FIELDS];
	uint32_t owed;
	char *problem;
};

/**
 * struct follower - one monitor
 * @monitor: its name
 * @chips: its chips, which belong to the caller; those that could be opened are open
 * @file: the user's choice of profile, or NULL
 * @own: its own files
 * @profile: the last that could be read, or NULL
 * @feed: its connector
 * @scene: the last mode and signal that were known, and the preset in use
 * @logged: the last signal that the log names
 * @shown: the last signal of the board's own output
 * @measured: the signal is the chassis's to tell, also while its driver is away
 * @signal_fds: for poll(); they tell when it may have changed
 * @stirred: they have done so
 * @switched: the preset may have changed
 * @followed: by kind
 * @edited: the profile may have changed
 * @saved: it was replaced by a save, which took its values from the chips
 * @due: the layers may say something new
 * @problem: the last complaint about the profile
 */
struct follower {
	char *monitor;
	struct chips chips;
	const char *file;
	struct own own;
	struct profile *profile;
	const struct feed *feed;
	struct scene scene;
	struct signal logged;
	struct signal shown;
	bool measured;
	struct pollfd signal_fds[CHASSIS_NUM_FILES];
	bool stirred;
	bool switched;
	struct followed followed[NUM_KINDS];
	bool edited;
	bool saved;
	bool due;
	char *problem;
};

int complain(char **last, int status);

void follower_init(struct follower *follower, const char *monitor, const char *file);
void follower_attach(struct follower *follower, struct chips chips);
const char *follower_path(const struct follower *follower);
void follower_step(struct follower *follower, bool retry);
void follower_free(struct follower *follower);

#endif
