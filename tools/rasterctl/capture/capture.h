/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a logic analyser's record of a monitor's I2C bus, in any format that is known. */

#ifndef RASTERCTL_CAPTURE_H
#define RASTERCTL_CAPTURE_H

#include <stdio.h>

#include "capture/replay.h"

#define CAPTURE_MAX_MIB	256

/**
 * struct capture - what a file shows
 * @format: its name
 * @address_bits: 7 or 8
 * @outcome: what the chips got; it may have an objection
 * @cut_short: its last line is incomplete, and was left out
 * @backwards: the first line whose time is before that of the line above, or 0
 */
struct capture {
	const char *format;
	int address_bits;
	struct outcome outcome;
	bool cut_short;
	unsigned long backwards;
};

int capture_parse(FILE *file, const char *name, struct capture *capture);
int capture_read(const char *path, struct capture *capture);

#endif
