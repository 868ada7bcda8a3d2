/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tells a joystick from other devices with an X and a Y axis. A light gun, a pedal or a throttle
 * can describe itself just as a joystick does, but only a joystick springs back to its centre. So
 * the axes operate the menu only after they have been seen to spring back.
 */

#ifndef RASTERCTL_STICK_H
#define RASTERCTL_STICK_H

#include "ui/button-press.h"

/**
 * struct stick - the state of a device's X and Y axes
 * @tilts: the position of each axis, from -1 to 1
 * @confirmed: the axes have sprung back, so the device is a joystick
 * @analogue: an axis has been between its centre and an end, which a switch cannot be
 * @was_centred: both axes have been at the centre together
 * @first_push: the direction of the push since then; it is reported when @confirmed is set
 * @released_ms: the time at which an axis last stopped being pushed
 * @centred_ms: the time of the last event if both axes are at the centre now; else 0
 */
struct stick {
	double tilts[2];
	bool confirmed;
	bool analogue;
	bool was_centred;
	enum button first_push;
	long long released_ms;
	long long centred_ms;
};

enum button axis_direction(bool horizontal, double tilt, enum button was);

void stick_move(struct stick *stick, unsigned int axis, double tilt, long long at_ms);
enum button stick_take_first_push(struct stick *stick, long long now_ms);

#endif
