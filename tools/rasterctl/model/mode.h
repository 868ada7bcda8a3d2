/* SPDX-License-Identifier: GPL-2.0-only */
/* A video mode, as mode memory tells one from another. */

#ifndef RASTERCTL_MODE_H
#define RASTERCTL_MODE_H

#include <stdbool.h>

#define MODE_NAME_SIZE	40

/* All zero for "no mode", which in a profile is the base. @hz counts fields. */
struct mode {
	unsigned int width;
	unsigned int height;
	unsigned int interlaced;
	unsigned int hz;
};

/* For a message, after the text and with the name that it was read as */
#define MODE_TRUNCATED_REMARK	"is read as %s; switchres drops the rate's fraction, so add 1 if that is .5 or more"

extern const struct mode base_mode;

bool mode_parse(const char *text, struct mode *mode, bool *truncated);
const char *mode_name(const struct mode *mode, char name[MODE_NAME_SIZE]);
int mode_compare(const struct mode *a, const struct mode *b);

#endif
