// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>

#include "ui/stick.h"

/* Shares of an axis's travel. The gap above RELEASED keeps a tremble from pressing again. */
#define AT_END		0.9
#define PUSHED		0.6
#define RELEASED	0.4
#define CENTRED		0.15

/* A spring brings a stick back this soon, and it then lies still, which no hand does. */
#define SPRING_MS	150
#define STILL_MS	100

/* @was is what the axis stood for before. */
enum button axis_direction(bool across, double tilt, enum button was)
{
	enum button button = across ? (tilt < 0 ? BUTTON_LEFT : BUTTON_RIGHT) :
				      (tilt < 0 ? BUTTON_UP : BUTTON_DOWN);

	return fabs(tilt) > (button == was ? RELEASED : PUSHED) ? button : NO_BUTTON;
}

/* @axis is 0 for X and 1 for Y. */
void stick_move(struct stick *stick, unsigned int axis, double tilt, long long at_ms)
{
	enum button pushed = axis_direction(!axis, tilt, NO_BUTTON);

	if (fabs(stick->tilts[axis]) > PUSHED && !pushed)
		stick->released_ms = at_ms;
	if (pushed && stick->was_centred)
		stick->first_push = pushed;

	stick->tilts[axis] = tilt;
	stick->gradual |= fabs(tilt) > CENTRED && fabs(tilt) < AT_END;
	if (fmax(fabs(stick->tilts[0]), fabs(stick->tilts[1])) > CENTRED) {
		stick->centred_ms = 0;
		return;
	}

	if (at_ms - stick->released_ms > SPRING_MS)
		stick->first_push = NO_BUTTON;
	stick->centred_ms = at_ms;
	stick->was_centred = true;
}

/* Returns the push after which the stick has just proven itself, once; or else NO_BUTTON. */
enum button stick_take_first_push(struct stick *stick, long long now_ms)
{
	if (stick->proven || !stick->first_push || !stick->centred_ms ||
	    (stick->gradual && now_ms - stick->centred_ms < STILL_MS))
		return NO_BUTTON;

	stick->proven = true;

	return stick->first_push;
}
