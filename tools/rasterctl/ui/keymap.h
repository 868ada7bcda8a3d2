/* SPDX-License-Identifier: GPL-2.0-only */
/* Maps keys to the menu's buttons, and decides which axes of a device may operate the menu. */

#ifndef RASTERCTL_KEYMAP_H
#define RASTERCTL_KEYMAP_H

#include <libevdev/libevdev.h>

#include "ui/button-press.h"

/**
 * enum axis_kind - how an axis is used
 * @AXIS_IGNORED: it never operates the menu
 * @AXIS_HAT: it is made of switches, and counts at once
 * @AXIS_STICK: it is analogue, and counts once it has behaved like a joystick; see stick.h
 */
enum axis_kind { AXIS_IGNORED, AXIS_HAT, AXIS_STICK };

enum button keymap_button_for_key(const struct libevdev *device, unsigned int code);
enum axis_kind keymap_axis_kind(const struct libevdev *device, unsigned int code);
double keymap_tilt(const struct libevdev *device, unsigned int code, int value);
bool keymap_has_buttons(const struct libevdev *device);
bool keymap_any_down(const struct libevdev *device);

#endif
