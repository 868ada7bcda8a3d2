/* SPDX-License-Identifier: GPL-2.0-only */
/* The button presses that operate the on-screen menu. */

#ifndef RASTERCTL_BUTTON_PRESS_H
#define RASTERCTL_BUTTON_PRESS_H

#include <stdbool.h>

/* The whole menu can be used with the four directions alone, or with up, down, OK and back. */
enum button {
	NO_BUTTON, BUTTON_UP, BUTTON_DOWN, BUTTON_LEFT, BUTTON_RIGHT, BUTTON_OK, BUTTON_BACK
};

/* @repeat is true for an auto-repeat of a button that is being held down. */
struct button_press {
	enum button button;
	bool repeat;
};

#endif
