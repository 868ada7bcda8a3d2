// SPDX-License-Identifier: GPL-2.0-only
/* Helpers that fill in a menu view. */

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

/* Appends an item to @view, and returns it. If the view is full, it replaces the last item. */
struct menu_item *menu_view_add_item(struct menu_view *view, enum menu_action action, int argument,
				     const char *label)
{
	int index = view->count < MAX_ITEMS ? view->count++ : MAX_ITEMS - 1;
	struct menu_item *item = &view->items[index];

	*item = (struct menu_item){ action, argument };
	SET_TEXT(item->label, "%s", label);

	return item;
}
