/* SPDX-License-Identifier: GPL-2.0-only */
/* The video output that feeds the monitor, through DRM. */

#ifndef RASTERCTL_CONNECTOR_H
#define RASTERCTL_CONNECTOR_H

#include <stdint.h>

#include "model/selector.h"

#define CONNECTOR_NAME_SIZE	48

/*
 * @crtc is the one that last drove @connector, or 0. @fd is -1 while it is closed.
 * @unowned says that no program owned the card when it was opened. @card is its name: card0.
 */
struct display {
	int fd;
	uint32_t connector;
	uint32_t crtc;
	bool unowned;
	char name[CONNECTOR_NAME_SIZE];
	char card[16];
};

int display_check_name(const char *connector);
int display_open(struct display *display, const char *connector);
void display_close(struct display *display);
void display_find_crtc(struct display *display);
bool display_get_selector(const struct display *display, struct profile_selector *selector);
int display_read_selector(const char *connector, struct profile_selector *selector);

/* Returns how many bits of each colour a video output really shows. DRM does not tell. */
unsigned int display_colour_bits(const struct display *display);

#endif
