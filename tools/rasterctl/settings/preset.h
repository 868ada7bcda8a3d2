/* SPDX-License-Identifier: GPL-2.0-only */
/* The preset that a monitor is using. */

#ifndef RASTERCTL_PRESET_H
#define RASTERCTL_PRESET_H

#include "model/scene.h"

#define PRESET_SUFFIX	".preset"

void preset_in_use(const char *monitor, char preset[PRESET_SIZE]);
int preset_check_access(void);
int preset_use(const char *monitor, const char *preset);

#endif
