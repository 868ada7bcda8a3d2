/* SPDX-License-Identifier: GPL-2.0-only */
/* Works out which pixel clock a Raspberry Pi's DPI output really sends. */

#ifndef RASTERCTL_PIXEL_CLOCK_H
#define RASTERCTL_PIXEL_CLOCK_H

#include <stdbool.h>

/**
 * struct pixel_clock - what the board makes of a pixel clock that it is asked for
 * @hz: the rate that it sends, on average
 * @is_wrong: that is another rate, by more than rounding
 * @jitters: its periods are of unequal length
 */
struct pixel_clock {
	double hz;
	bool is_wrong;
	bool jitters;
};

struct pixel_clock dpi_pixel_clock(double wanted_hz);

#endif
