// SPDX-License-Identifier: GPL-2.0-only
/* Finds out how many bits of each colour a video output really shows. */

#include <linux/media-bus-format.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/device-tree.h"
#include "display/connector.h"

/* Some systems' headers are too old to have these two media bus formats. */
#define FORMAT_RGB565_PADDED	0x1022
#define FORMAT_BGR666		0x1023

/* Returns the bus format of the device tree's DPI panel, or else the Raspberry Pi's default. */
static uint32_t dpi_bus_format(void)
{
	uint32_t bus_format = 0;
	struct device_tree tree;

	dt_read_tree(&tree);
	for_each_node(&tree, node) {
		if (node->enabled && dt_is_compatible(node->path, "panel-dpi"))
			bus_format = dt_read_cell(node->path, "bus-format");
	}
	dt_free_tree(&tree);

	return bus_format ?: MEDIA_BUS_FMT_RGB666_1X18;
}

static bool is_raspberry_pi_5_dpi(const struct display *display)
{
	char *node = xasprintf("/sys/class/drm/%s/device/of_node", display->card);
	bool found = dt_is_compatible(node, "raspberrypi,rp1dpi");

	free(node);

	return found;
}

/*
 * Returns the number of bits of the colour that has the fewest. In the formats that leave no unused
 * pins between the colours, a Raspberry Pi 5 shows fewer bits than it has pins for.
 */
unsigned int display_colour_bits(const struct display *display)
{
	bool pi_5 = is_raspberry_pi_5_dpi(display);

	if (!pi_5 && !display_is_dpi(display))
		return 8;

	switch (dpi_bus_format()) {
	case MEDIA_BUS_FMT_RGB565_1X16:
		return pi_5 ? 3 : 5;
	case MEDIA_BUS_FMT_RGB666_1X18:
	case FORMAT_BGR666:
		return pi_5 ? 4 : 6;
	case FORMAT_RGB565_PADDED:
		return 5;
	case MEDIA_BUS_FMT_RGB666_1X24_CPADHI:
		return 6;
	default:
		return 8;
	}
}
