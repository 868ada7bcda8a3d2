/* SPDX-License-Identifier: GPL-2.0-only */
/* Which button of the menu a key stands for, and which of a device's axes may steer. */

#ifndef RASTERCTL_KEYMAP_H
#define RASTERCTL_KEYMAP_H

#include <libevdev/libevdev.h>

#include "ui/button-press.h"

/* @AXIS_HAT is made of switches. @AXIS_STICK has yet to prove that it is one. */
enum axis_kind { AXIS_IGNORED, AXIS_HAT, AXIS_STICK };

enum button keymap_key(const struct libevdev *device, unsigned int code);
enum axis_kind keymap_axis(const struct libevdev *device, unsigned int code);
double keymap_tilt(const struct libevdev *device, unsigned int code, int value);
bool keymap_has_buttons(const struct libevdev *device);
bool keymap_any_down(const struct libevdev *device);

#endif
