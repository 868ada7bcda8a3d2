/* SPDX-License-Identifier: GPL-2.0-only */
/* Which button of the menu a key or a stick stands for. */

#ifndef RASTERCTL_KEYMAP_H
#define RASTERCTL_KEYMAP_H

#include <libevdev/libevdev.h>

#include "ui/press.h"

enum button keymap_key(unsigned int code);
enum button keymap_axis(const struct libevdev *device, unsigned int code, int value,
			enum button was);
bool keymap_suits(const struct libevdev *device);
bool keymap_any_down(const struct libevdev *device);

#endif
