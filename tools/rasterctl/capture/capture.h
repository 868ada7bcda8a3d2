/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a logic analyser's record of a monitor's I2C bus, in any format that is known. */

#ifndef RASTERCTL_CAPTURE_H
#define RASTERCTL_CAPTURE_H

#include <stdio.h>

#include "capture/decoder.h"

#define CAPTURE_MAX_MIB	256

/**
 * struct capture - what a file shows
 * @format: its format
 * @address_bits: 7 or 8
 * @replayed: what the chips got
 * @cut_short: its last line is incomplete, and was left out
 * @backwards_row: the first row of a table whose time is before that of the row above, or 0
 * @reordered: its lines were not in the order of their sample numbers, and have been sorted
 * @acks_assumed: it does not show ACKs, so every byte counts as acknowledged
 */
struct capture {
	const struct capture_format *format;
	int address_bits;
	struct replay_result replayed;
	bool cut_short;
	unsigned long backwards_row;
	bool reordered;
	bool acks_assumed;
};

int capture_parse(FILE *file, const char *name, struct capture *capture);
int capture_read(const char *path, struct capture *capture);

#endif
