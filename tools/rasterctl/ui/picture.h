/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture as a PNG file. */

#ifndef RASTERCTL_PICTURE_H
#define RASTERCTL_PICTURE_H

#include "model/image.h"

int write_png(const char *path, const struct image *image);

#endif
