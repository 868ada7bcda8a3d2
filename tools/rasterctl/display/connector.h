/* SPDX-License-Identifier: GPL-2.0-only */
/* Access through DRM to the video output that feeds the monitor. */

#ifndef RASTERCTL_CONNECTOR_H
#define RASTERCTL_CONNECTOR_H

#include <stdint.h>

#include "model/selector.h"

#define CONNECTOR_NAME_SIZE	48

/**
 * struct display - one DRM connector and its open card
 * @fd: the card's descriptor, or -1 while it is closed
 * @connector: the connector's DRM object ID
 * @crtc: the ID of the CRTC that last drove the connector, or 0
 * @had_no_master: no program was DRM master when the card was opened
 * @name: the connector's name, such as VGA-1
 * @card: the card's name, such as card0
 */
struct display {
	int fd;
	uint32_t connector;
	uint32_t crtc;
	bool had_no_master;
	char name[CONNECTOR_NAME_SIZE];
	char card[16];
};

int display_check_name(const char *connector);
int display_open(struct display *display, const char *connector);
void display_close(struct display *display);
void display_find_crtc(struct display *display);
bool display_get_selector(const struct display *display, struct profile_selector *selector);
int display_read_selector(const char *connector, struct profile_selector *selector);
bool display_is_dpi(const struct display *display);

/* Returns how many bits of each colour a video output really shows. DRM does not tell. */
unsigned int display_colour_bits(const struct display *display);

#endif
