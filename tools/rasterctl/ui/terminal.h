/* SPDX-License-Identifier: GPL-2.0-only */
/* The editor's face on a terminal. */

#ifndef RASTERCTL_TERMINAL_H
#define RASTERCTL_TERMINAL_H

#include "ui/editor.h"

int terminal_open(void);
void terminal_close(void);
bool terminal_fits(void);
void terminal_draw(struct editor *editor);

/* How far an escape sequence that the terminal's description lacks has got */
struct escape_parser {
	enum { OUTSIDE, AFTER_ESCAPE, SEQUENCE, STRING, STRING_END } state;
	unsigned int length;
	unsigned int skip;
};

void terminal_read_keys(struct editor *editor, struct escape_parser *escape);

#endif
