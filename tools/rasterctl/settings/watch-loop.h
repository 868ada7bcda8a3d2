/* SPDX-License-Identifier: GPL-2.0-only */
/* Serves every monitor for as long as it runs: what rasterctl watch does. */

#ifndef RASTERCTL_WATCH_LOOP_H
#define RASTERCTL_WATCH_LOOP_H

#include "monitor/chip-list.h"

/* @devices, @file and @connector are the user's choices; the last two may be NULL. */
int watch_loop_run(struct chip_list *chips, const char * const *devices, const char *file,
		   const char *connector);

#endif
