/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes over the display to draw on it, and restores it afterwards. */

#ifndef RASTERCTL_SCREEN_H
#define RASTERCTL_SCREEN_H

#include "display/connector.h"
#include "display/timings.h"
#include "model/image.h"

/**
 * struct canvas - a framebuffer to draw in
 * @image: the mapped pixels
 * @size: the size of the mapping in bytes; 0 until it is mapped
 * @handle: the DRM handle of the dumb buffer
 * @framebuffer: the DRM framebuffer ID
 * @empty: the canvas is new and black; screen_show() clears this
 */
struct canvas {
	struct image image;
	size_t size;
	uint32_t handle;
	uint32_t framebuffer;
	bool empty;
};

/**
 * struct screen - a display that rasterctl has taken over
 * @display: the connector and its card
 * @saved_crtc: the CRTC's earlier state, to restore; NULL unless the screen is acquired
 * @timings: the current mode's timings
 * @colour_bits: how many bits of each colour reach the monitor
 * @canvas: the framebuffer, of the size that @timings give
 * @shown: the display is showing @canvas
 */
struct screen {
	struct display display;
	drmModeCrtc *saved_crtc;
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
