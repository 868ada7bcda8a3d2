/* SPDX-License-Identifier: GPL-2.0-only */
/* Borrowing the display, at its present mode, to draw on. */

#ifndef RASTERCTL_SCREEN_H
#define RASTERCTL_SCREEN_H

#include <xf86drmMode.h>

#include "display/connector.h"
#include "model/image.h"

/* @before is what the display showed, and NULL while it is not borrowed. */
struct screen {
	struct display display;
	drmModeCrtc *before;
	struct mode mode;
	struct image image;
	size_t size;
	uint32_t framebuffer;
};

int screen_borrow(struct screen *screen, const char *connector);
int screen_show(struct screen *screen);
void screen_release(struct screen *screen);

#endif
