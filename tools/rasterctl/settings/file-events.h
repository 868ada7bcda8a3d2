/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells the watches when their profiles or their state files change. */

#ifndef RASTERCTL_FILE_EVENTS_H
#define RASTERCTL_FILE_EVENTS_H

#include "settings/monitor-watch.h"

/* The watches on /dev, PROFILE_DIR and STATE_DIR; the last two are -1 while they are missing. */
struct file_events {
	int inotify;
	int dev_wd;
	int profile_dir_wd;
	int state_dir_wd;
};

/* What else the events call for */
#define DEVICE_NODES_CHANGED	1
#define MONITOR_FILES_CHANGED	2

int file_events_init(struct file_events *events);
void file_events_add_profile(struct file_events *events, const struct monitor_watch *watch);
unsigned int file_events_read(struct file_events *events, struct monitor_watch *watches,
			      size_t count);

#endif
