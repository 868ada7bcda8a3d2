/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells the followers when their profiles or their state files change. */

#ifndef RASTERCTL_FILE_EVENTS_H
#define RASTERCTL_FILE_EVENTS_H

#include "settings/monitor-watch.h"

/* The watches on /dev, PROFILE_DIR and STATE_DIR; the last two are -1 while they are missing. */
struct file_events {
	int inotify;
	int dev;
	int own;
	int state;
};

/* What else the events call for */
#define NEW_NODES	1
#define NEW_CATALOG	2

int file_events_init(struct file_events *events);
void file_events_follow(struct file_events *events, const struct follower *follower);
unsigned int file_events_read(struct file_events *events, struct follower *followers, size_t count);

#endif
