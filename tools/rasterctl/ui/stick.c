// SPDX-License-Identifier: GPL-2.0-only
/* Turns the positions of axes into directions, and detects a joystick by its spring. */

#include <math.h>

#include "ui/stick.h"

/*
 * Thresholds, as fractions of an axis's travel from its centre. The gap between PUSHED and
 * RELEASED is hysteresis, so that a trembling stick does not press again.
 */
#define AT_END		0.9
#define PUSHED		0.6
#define RELEASED	0.4
#define CENTRED		0.15

/*
 * A spring centres a stick within SPRING_MS, and the stick then stays still for STILL_MS. A device
 * that is held in the hand does not.
 */
#define SPRING_MS	150
#define STILL_MS	100

/* Returns the direction in which an axis is pushed, or NO_BUTTON. @was is the last result. */
enum button axis_direction(bool horizontal, double tilt, enum button was)
{
	enum button button;

	if (horizontal)
		button = tilt < 0 ? BUTTON_LEFT : BUTTON_RIGHT;
	else
		button = tilt < 0 ? BUTTON_UP : BUTTON_DOWN;

	return fabs(tilt) > (button == was ? RELEASED : PUSHED) ? button : NO_BUTTON;
}

/* Records that an axis moved to @tilt at the time @at_ms. @axis is 0 for X and 1 for Y. */
void stick_move(struct stick *stick, unsigned int axis, double tilt, long long at_ms)
{
	enum button pushed = axis_direction(!axis, tilt, NO_BUTTON);

	if (fabs(stick->tilts[axis]) > PUSHED && !pushed)
		stick->released_ms = at_ms;
	if (pushed && stick->was_centred)
		stick->first_push = pushed;

	stick->tilts[axis] = tilt;
	stick->analogue |= fabs(tilt) > CENTRED && fabs(tilt) < AT_END;
	if (fmax(fabs(stick->tilts[0]), fabs(stick->tilts[1])) > CENTRED) {
		stick->centred_ms = 0;
		return;
	}

	if (at_ms - stick->released_ms > SPRING_MS)
		stick->first_push = NO_BUTTON;
	stick->centred_ms = at_ms;
	stick->was_centred = true;
}

/*
 * Confirms the device as a joystick if it has just sprung back from its first push, and returns
 * the direction of that push. Returns NO_BUTTON at all other times.
 */
enum button stick_take_first_push(struct stick *stick, long long now_ms)
{
	if (stick->confirmed || !stick->first_push || !stick->centred_ms ||
	    (stick->analogue && now_ms - stick->centred_ms < STILL_MS))
		return NO_BUTTON;

	stick->confirmed = true;

	return stick->first_push;
}
