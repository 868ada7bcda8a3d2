/* SPDX-License-Identifier: GPL-2.0-only */
/* The two pictures that a preview is made of. */

#ifndef RASTERCTL_PREVIEW_H
#define RASTERCTL_PREVIEW_H

#include "pattern.h"
#include "transfer.h"

#define PREVIEW_WIDTH	800
#define TUBE_HEIGHT	600
#define PLOT_HEIGHT	300

/* Every value must be set. */
void tube_draw(const struct settings *settings, const struct image *image);
void plot_draw(const struct ladder *ladder, const int *val, const struct image *image);

#endif
