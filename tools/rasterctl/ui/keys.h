/* SPDX-License-Identifier: GPL-2.0-only */
/* What the keys of a terminal do to the panel. */

#ifndef RASTERCTL_KEYS_H
#define RASTERCTL_KEYS_H

#include "ui/panel.h"

/* How far an escape sequence that the terminal's description lacks has got */
struct escape {
	enum { OUTSIDE, AFTER_ESCAPE, SEQUENCE, STRING, STRING_END } state;
	unsigned int length;
	unsigned int skip;
};

void keys_read(struct panel *panel, struct escape *escape);

#endif
