/* SPDX-License-Identifier: GPL-2.0-only */
/* What the menu is steered with. */

#ifndef RASTERCTL_BUTTON_PRESS_H
#define RASTERCTL_BUTTON_PRESS_H

#include <stdbool.h>

/* The four directions are enough for everything, and so are up, down, OK and back. */
enum button {
	NO_BUTTON, BUTTON_UP, BUTTON_DOWN, BUTTON_LEFT, BUTTON_RIGHT, BUTTON_OK, BUTTON_BACK
};

/* @repeat: it is still held from before. */
struct button_press {
	enum button button;
	bool repeat;
};

#endif
