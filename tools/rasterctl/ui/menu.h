/* SPDX-License-Identifier: GPL-2.0-only */
/* What buttons and time do to the on-screen menu. */

#ifndef RASTERCTL_MENU_H
#define RASTERCTL_MENU_H

#include "ui/menu-state.h"

void menu_start(struct menu *menu);
int menu_press(struct menu *menu, struct press press);
int menu_tick(struct menu *menu);
void menu_abandon(struct menu *menu);

#endif
