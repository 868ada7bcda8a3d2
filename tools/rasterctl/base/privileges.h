/* SPDX-License-Identifier: GPL-2.0-only */
/* Running as an ordinary member of the group video, as all that runs unattended does. */

#ifndef RASTERCTL_PRIVILEGES_H
#define RASTERCTL_PRIVILEGES_H

#include <stdbool.h>

int drop_root(void);
bool readable_without_root(const char *path);

#endif
