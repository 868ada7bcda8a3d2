/* SPDX-License-Identifier: GPL-2.0-only */
/* The upper picture of a preview. */

#ifndef RASTERCTL_TUBE_H
#define RASTERCTL_TUBE_H

#include "model/image.h"
#include "model/tables.h"

#define TUBE_WIDTH	800
#define TUBE_HEIGHT	600

/* Every value must be set. */
void tube_draw(const struct settings *settings, const struct image *image);

#endif
