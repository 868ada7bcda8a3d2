/* SPDX-License-Identifier: GPL-2.0-only */
/* What the menu shows in each of its states. */

#ifndef RASTERCTL_MENU_LISTS_H
#define RASTERCTL_MENU_LISTS_H

#include "ui/menu-state.h"
#include "ui/sheet.h"

void menu_describe(const struct menu *menu, struct sheet *sheet);

#endif
