/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tells a stick from all else that has an X and a Y axis. A light gun, a pedal or a throttle can
 * describe itself just as a stick does, but only a stick springs back to its centre. So the axes
 * count only once they have been seen to do that.
 */

#ifndef RASTERCTL_STICK_H
#define RASTERCTL_STICK_H

#include "ui/button-press.h"

/**
 * struct stick - a device's X and Y axes
 * @tilts: of each, from -1 to 1
 * @proven: they have sprung back
 * @gradual: they have been between the centre and an end, which no switch can be
 * @was_centred: both have been at the centre
 * @first_push: the direction in which they have been pushed since then, if not yet @proven
 * @released_ms: when they last ceased to be pushed
 * @centred_ms: when they last reported, if both are at the centre now; or else 0
 */
struct stick {
	double tilts[2];
	bool proven;
	bool gradual;
	bool was_centred;
	enum button first_push;
	long long released_ms;
	long long centred_ms;
};

enum button axis_direction(bool across, double tilt, enum button was);

void stick_move(struct stick *stick, unsigned int axis, double tilt, long long at_ms);
enum button stick_take_first_push(struct stick *stick, long long now_ms);

#endif
