/* SPDX-License-Identifier: GPL-2.0-only */
/* A signal, as the tube sees it: whatever the pixels, this is all that shapes the raster. */

#ifndef RASTERCTL_SIGNAL_H
#define RASTERCTL_SIGNAL_H

#include <stdbool.h>

#define SIGNAL_NAME_SIZE	48
#define SIGNAL_EXAMPLE		"31.47kHz 525lines -h -v"

/* All zero for none. @lines are those of a field, with blanking; 262.5 if it is interlaced. */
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
double signal_distance(const struct signal *saved, const struct signal *present);
bool signal_is_same(const struct signal *saved, const struct signal *present);

#endif
