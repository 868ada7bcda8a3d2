/* SPDX-License-Identifier: GPL-2.0-only */
/* How many bits of each colour a video output really shows. DRM does not tell. */

#ifndef RASTERCTL_COLOUR_DEPTH_H
#define RASTERCTL_COLOUR_DEPTH_H

#include "display/connector.h"

unsigned int display_colour_bits(const struct display *display);

#endif
