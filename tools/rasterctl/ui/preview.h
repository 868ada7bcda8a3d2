/* SPDX-License-Identifier: GPL-2.0-only */
/* Draws the two pictures of rasterctl preview, and writes them as a PNG file. */

#ifndef RASTERCTL_PREVIEW_H
#define RASTERCTL_PREVIEW_H

#include "model/curves.h"
#include "model/image.h"
#include "model/tables.h"

#define PREVIEW_CRT_WIDTH	800
#define PREVIEW_CRT_HEIGHT	600

/* Draws the upper picture, a model of the tube. No value in @settings may be UNSET. */
void preview_draw_crt(const struct control_values *settings, const struct image *image);

#define PREVIEW_PLOT_HEIGHT	300

/* Draws the lower picture, a plot of an ADD8502's levels for the control values @val. */
void preview_draw_plot(const struct add8502_config *config, const int *val,
		       const struct image *image);

int write_png(const char *path, const struct image *image);

#endif
