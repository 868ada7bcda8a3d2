/* SPDX-License-Identifier: GPL-2.0-only */
/* The menu's lists about the monitor as a whole: its white, its presets and its signal. */

#ifndef RASTERCTL_MENU_MONITOR_H
#define RASTERCTL_MENU_MONITOR_H

#include "ui/menu-state.h"
#include "ui/sheet.h"

void list_monitor_entries(const struct menu *menu, struct sheet *sheet);
void list_whites(const struct menu *menu, struct sheet *sheet);
void list_presets(const struct menu *menu, struct sheet *sheet);
void list_signal(const struct menu *menu, struct sheet *sheet);
const char *menu_preset_name(const struct menu *menu, int argument);

#endif
