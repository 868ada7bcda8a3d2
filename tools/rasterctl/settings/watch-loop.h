/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The event loop of "rasterctl watch". It runs one monitor_watch (monitor-watch.h) for each
 * monitor.
 */

#ifndef RASTERCTL_WATCH_LOOP_H
#define RASTERCTL_WATCH_LOOP_H

#include "monitor/chip-list.h"

/*
 * Runs until a termination signal arrives. @devices, @file and @connector come from the command
 * line; the last two may be NULL.
 */
int watch_loop_run(struct chip_list *chips, const char * const *devices, const char *file,
		   const char *connector);

#endif
