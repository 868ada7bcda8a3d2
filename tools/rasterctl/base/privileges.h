/* SPDX-License-Identifier: GPL-2.0-only */
/* Lets the commands that run unattended work as an ordinary member of the group video. */

#ifndef RASTERCTL_PRIVILEGES_H
#define RASTERCTL_PRIVILEGES_H

#include <stdbool.h>

int drop_root(void);
bool readable_without_root(const char *path);

#endif
