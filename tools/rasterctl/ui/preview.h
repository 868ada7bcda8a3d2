/* SPDX-License-Identifier: GPL-2.0-only */
/* Draws the two pictures of rasterctl preview, and writes them as a PNG file. */

#ifndef RASTERCTL_PREVIEW_H
#define RASTERCTL_PREVIEW_H

#include "model/curves.h"
#include "model/image.h"
#include "model/tables.h"

#define TUBE_WIDTH	800
#define TUBE_HEIGHT	600

/* Every value must be set. */
void tube_draw(const struct settings *settings, const struct image *image);

#define PLOT_HEIGHT	300

void plot_draw(const struct ladder *ladder, const int *val, const struct image *image);

int write_png(const char *path, const struct image *image);

#endif
