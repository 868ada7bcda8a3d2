/* SPDX-License-Identifier: GPL-2.0-only */
/* Borrowing the display to draw on, and giving it back as it was. */

#ifndef RASTERCTL_SCREEN_H
#define RASTERCTL_SCREEN_H

#include "display/connector.h"
#include "display/timings.h"
#include "model/image.h"

/* Pixels that the display can show. @size is 0 until they are mapped; @blank: none is drawn. */
struct canvas {
	struct image image;
	size_t size;
	uint32_t handle;
	uint32_t framebuffer;
	bool blank;
};

/**
 * struct screen - the display
 * @display: its connector
 * @before: what it showed; NULL while it is not borrowed
 * @timings: its present ones
 * @colour_bits: how many bits of each colour reach the monitor
 * @canvas: of their size
 * @shown: it shows that
 */
struct screen {
	struct display display;
	drmModeCrtc *before;
	drmModeModeInfo timings;
	unsigned int colour_bits;
	struct canvas canvas;
	bool shown;
};

int screen_acquire(struct screen *screen, const char *connector);
int screen_show(struct screen *screen);
int screen_switch_mode(struct screen *screen, const drmModeModeInfo *timings);
unsigned int screen_list_modes(const struct screen *screen, drmModeModeInfo **modes,
			       bool *from_edid);
void screen_release(struct screen *screen);

#endif
