/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a logic analyser's capture of a monitor's I2C bus, in any of the known formats. */

#ifndef RASTERCTL_CAPTURE_H
#define RASTERCTL_CAPTURE_H

#include <stdio.h>

#include "capture/decoder.h"

#define CAPTURE_MAX_MIB	256

/**
 * struct capture - the result of reading a capture file
 * @format: the file's format
 * @address_bits: 7, or 8 if the file's addresses include the read/write bit
 * @replayed: what the chips received
 * @cut_short: the last line is incomplete, and was left out
 * @backwards_row: the line of the first row whose time is before that of the row above, or 0
 * @reordered: the lines were not in the order of their sample numbers, and have been sorted
 * @acks_assumed: the file does not show ACKs, so every byte counts as acknowledged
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
