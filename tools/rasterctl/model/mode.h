/* SPDX-License-Identifier: GPL-2.0-only */
/* A video mode's size and rate, by which a profile keeps separate settings for each mode. */

#ifndef RASTERCTL_MODE_H
#define RASTERCTL_MODE_H

#include <stdbool.h>

#define MODE_NAME_SIZE	40

/* All members are zero for "no mode", as in a profile's base sections. @hz is the field rate. */
struct mode {
	unsigned int width;
	unsigned int height;
	unsigned int interlaced;
	unsigned int hz;
};

/* The warning for mode_parse()'s @truncated. It follows the user's text; %s is mode_name(). */
#define MODE_TRUNCATED_REMARK	"is read as %s; switchres drops the rate's fraction, so add 1 if that is .5 or more"

extern const struct mode base_mode;

bool mode_parse(const char *text, struct mode *mode, bool *truncated);
const char *mode_name(const struct mode *mode, char name[MODE_NAME_SIZE]);
int mode_compare(const struct mode *a, const struct mode *b);

#endif
