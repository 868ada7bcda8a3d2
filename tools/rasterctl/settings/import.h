/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a profile from a replayed bus capture (capture/replay.h), for "rasterctl import". */

#ifndef RASTERCTL_IMPORT_H
#define RASTERCTL_IMPORT_H

#include "capture/replay.h"
#include "model/selector.h"

char *import_profile_text(const struct replay_result *replayed);
int import_write_profile(const char *path, const char *text);
int import_add_section(const char *path, const struct replay_result *replayed,
		       const struct profile_selector *selector, char **text);

#endif
