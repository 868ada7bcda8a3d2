/* SPDX-License-Identifier: GPL-2.0-only */
/* The lower picture of a preview. */

#ifndef RASTERCTL_PLOT_H
#define RASTERCTL_PLOT_H

#include "model/curves.h"
#include "model/image.h"

#define PLOT_HEIGHT	300

void plot_draw(const struct ladder *ladder, const int *val, const struct image *image);

#endif
