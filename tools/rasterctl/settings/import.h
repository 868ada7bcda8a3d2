/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a profile from a replayed bus capture (capture/replay.h), for "rasterctl import". */

#ifndef RASTERCTL_IMPORT_H
#define RASTERCTL_IMPORT_H

#include "capture/replay.h"

char *import_profile_text(const struct replay_result *replayed);
int import_write_profile(const char *path, const char *text);

#endif
