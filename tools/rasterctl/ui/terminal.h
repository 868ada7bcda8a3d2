/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's face on a terminal. */

#ifndef RASTERCTL_TERMINAL_H
#define RASTERCTL_TERMINAL_H

#include "ui/editor.h"

int terminal_open(void);
void terminal_close(void);
bool terminal_fits(void);
void terminal_draw(struct panel *panel);

/* How far an escape sequence that the terminal's description lacks has got */
struct escape {
	enum { OUTSIDE, AFTER_ESCAPE, SEQUENCE, STRING, STRING_END } state;
	unsigned int length;
	unsigned int skip;
};

void keys_read(struct panel *panel, struct escape *escape);

#endif
