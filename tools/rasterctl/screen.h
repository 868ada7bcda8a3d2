/* SPDX-License-Identifier: GPL-2.0-only */
/* Borrowing the display, at its present mode, to show a pattern. */

#ifndef RASTERCTL_SCREEN_H
#define RASTERCTL_SCREEN_H

#include <xf86drmMode.h>

#include "display.h"
#include "pattern.h"

/* @before is what the display showed, and NULL while it is not borrowed. */
struct screen {
	struct display display;
	drmModeCrtc *before;
	struct mode mode;
	struct image image;
	size_t size;
	uint32_t framebuffer;
};

int screen_show(struct screen *screen, const char *connector, const struct pattern *pattern);
void screen_release(struct screen *screen);

#endif
