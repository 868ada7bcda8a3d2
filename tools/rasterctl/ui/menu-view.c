// SPDX-License-Identifier: GPL-2.0-only

#include <stdarg.h>
#include <stdio.h>

#include "ui/menu-view.h"

void set_text(char *text, size_t size, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, size, fmt, args);
	va_end(args);
}

/* In a list that is full, the last line gives way. */
struct item *sheet_add(struct sheet *sheet, enum action action, int argument, const char *label)
{
	int index = sheet->count < MAX_ITEMS ? sheet->count++ : MAX_ITEMS - 1;
	struct item *item = &sheet->items[index];

	*item = (struct item){ action, argument };
	SET_TEXT(item->label, "%s", label);

	return item;
}
