/* SPDX-License-Identifier: GPL-2.0-only */
/* From a capture to a profile. */

#ifndef RASTERCTL_IMPORT_H
#define RASTERCTL_IMPORT_H

#include "capture/replay.h"

char *imported_text(const struct outcome *outcome);
int imported_write(const char *path, const char *text);

#endif
