/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Uses inotify to tell the watch loop (watch-loop.h) when a profile, a state file or a V4L2 device
 * node changes.
 */

#ifndef RASTERCTL_FILE_EVENTS_H
#define RASTERCTL_FILE_EVENTS_H

#include "settings/monitor-watch.h"

/**
 * struct file_events - an inotify instance and its watch descriptors
 * @inotify: the inotify file descriptor, for poll()
 * @dev_wd: the watch descriptor for /dev
 * @profile_dir_wd: the watch descriptor for PROFILE_DIR, or -1 while that is missing
 * @state_dir_wd: the watch descriptor for STATE_DIR, or -1 while that is missing
 */
struct file_events {
	int inotify;
	int dev_wd;
	int profile_dir_wd;
	int state_dir_wd;
};

/* Flags from file_events_read(): scan for chips again; look up each monitor's files again. */
#define DEVICE_NODES_CHANGED	1
#define MONITOR_FILES_CHANGED	2

int file_events_init(struct file_events *events);
void file_events_add_profile(struct file_events *events, const struct monitor_watch *watch);
unsigned int file_events_read(struct file_events *events, struct monitor_watch *watches,
			      size_t count);

#endif
