/* SPDX-License-Identifier: GPL-2.0-only */
/* A signal's line rate, line count and sync polarities. Only these shape the raster. */

#ifndef RASTERCTL_SIGNAL_H
#define RASTERCTL_SIGNAL_H

#include "model/mode.h"

#define SIGNAL_NAME_SIZE	48
#define SIGNAL_EXAMPLE		"31.47kHz 525lines -h -v"

/*
 * All members are zero for "no signal". @lines counts the lines of one field, including blanking,
 * so it may be fractional: 262.5 for an interlaced signal of 525 lines.
 */
struct signal {
	unsigned int line_hz;
	double lines;
	bool h_negative;
	bool v_negative;
};

bool signal_parse(const char *text, struct signal *signal);
const char *signal_name(const struct signal *signal, char name[SIGNAL_NAME_SIZE]);
struct signal signal_rounded(const struct signal *signal);
int signal_compare(const struct signal *a, const struct signal *b);
double signal_distance(const struct signal *saved, const struct signal *actual);
bool signal_is_same(const struct signal *saved, const struct signal *actual);
bool signal_fits_mode(const struct signal *signal, const struct mode *mode);

#endif
