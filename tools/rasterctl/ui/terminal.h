/* SPDX-License-Identifier: GPL-2.0-only */
/* The terminal interface of rasterctl tune: draws the editor, and reads keys. */

#ifndef RASTERCTL_TERMINAL_H
#define RASTERCTL_TERMINAL_H

#include "ui/editor.h"

int terminal_open(void);
void terminal_close(void);
bool terminal_fits(void);
void terminal_draw(struct editor *editor);

/**
 * struct escape_parser - skips the escape sequences that curses does not recognize
 * @state: which part of a sequence the next byte belongs to
 * @length: the number of bytes of the control sequence so far
 * @skip: the number of further bytes to discard, whatever they are
 */
struct escape_parser {
	enum { NO_SEQUENCE, AFTER_ESCAPE, IN_SEQUENCE, IN_STRING, STRING_END } state;
	unsigned int length;
	unsigned int skip;
};

void terminal_read_keys(struct editor *editor, struct escape_parser *escape);

#endif
