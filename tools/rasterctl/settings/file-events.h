/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells the followers when their profiles change, and who changed them. */

#ifndef RASTERCTL_FILE_EVENTS_H
#define RASTERCTL_FILE_EVENTS_H

#include "settings/follower.h"

/* @dev is the watch on /dev, and @own that on PROFILE_DIR, or -1 while there is none. */
struct file_events {
	int inotify;
	int dev;
	int own;
	uint32_t save_cookie;
};

/* What else the events call for */
#define NEW_NODES	1
#define NEW_CATALOG	2

int file_events_init(struct file_events *events);
void file_events_follow(struct file_events *events, const struct follower *follower);
unsigned int file_events_read(struct file_events *events, struct follower *followers, size_t count);

#endif
