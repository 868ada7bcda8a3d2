/* SPDX-License-Identifier: GPL-2.0-only */
/* A video mode's full timings, as a connector lists them or a user writes them in a modeline. */

#ifndef RASTERCTL_TIMINGS_H
#define RASTERCTL_TIMINGS_H

#include <xf86drmMode.h>

#include "model/selector.h"

#define MODELINE_EXAMPLE	"6.4 320 336 368 408 240 244 247 262 -hsync -vsync"

struct profile_selector timings_to_selector(const drmModeModeInfo *timings);
bool timings_are_same(const drmModeModeInfo *a, const drmModeModeInfo *b);
int timings_parse(const char *printed, drmModeModeInfo *timings);

#endif
