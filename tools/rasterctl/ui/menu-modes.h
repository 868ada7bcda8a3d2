/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing the video mode under the menu, and the settings with it. */

#ifndef RASTERCTL_MENU_MODES_H
#define RASTERCTL_MENU_MODES_H

#include "ui/menu-state.h"

struct scene menu_present_scene(const struct menu *menu);
int menu_enter_scene(struct menu *menu, const struct scene *scene);
void menu_follow_scene(struct menu *menu);
int menu_switch(struct menu *menu, const drmModeModeInfo *timings);

#endif
