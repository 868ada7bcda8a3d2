// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>

#include "base/macros.h"
#include "ui/keymap.h"

/* Shares of a stick's travel; the gap keeps one that trembles from pressing again. */
#define PUSHED		0.6
#define RELEASED	0.4

/* A keyboard, MAME's keys as arcade encoders send them, gamepads, and plain buttons */
static const unsigned short keys[][12] = {
	[BUTTON_UP] = { KEY_UP, KEY_KP8, KEY_VOLUMEUP, BTN_DPAD_UP, BTN_TRIGGER_HAPPY3, BTN_0 },
	[BUTTON_DOWN] = {
		KEY_DOWN, KEY_KP2, KEY_VOLUMEDOWN, BTN_DPAD_DOWN, BTN_TRIGGER_HAPPY4, BTN_1,
	},
	[BUTTON_LEFT] = { KEY_LEFT, KEY_KP4, BTN_DPAD_LEFT, BTN_TRIGGER_HAPPY1 },
	[BUTTON_RIGHT] = { KEY_RIGHT, KEY_KP6, BTN_DPAD_RIGHT, BTN_TRIGGER_HAPPY2 },
	[BUTTON_OK] = {
		KEY_ENTER, KEY_KPENTER, KEY_SPACE, KEY_OK, KEY_SELECT, KEY_MENU, KEY_LEFTCTRL,
		KEY_1, BTN_SOUTH, BTN_START, BTN_TRIGGER, BTN_2,
	},
	[BUTTON_BACK] = {
		KEY_ESC, KEY_BACKSPACE, KEY_BACK, KEY_EXIT, KEY_LEFTALT, BTN_EAST, BTN_SELECT,
		BTN_THUMB, BTN_3,
	},
};

#define NUM_SLOTS	(ARRAY_SIZE(keys) * ARRAY_SIZE(keys[0]))

static unsigned int key_in(size_t slot)
{
	return keys[slot / ARRAY_SIZE(keys[0])][slot % ARRAY_SIZE(keys[0])];
}

enum button keymap_key(unsigned int code)
{
	for (size_t slot = 0; code && slot < NUM_SLOTS; slot++) {
		if (key_in(slot) == code)
			return slot / ARRAY_SIZE(keys[0]);
	}

	return NO_BUTTON;
}

/* A touch screen, a light gun or an accelerometer has X and Y too. */
static bool has_stick(const struct libevdev *device)
{
	return !libevdev_has_event_code(device, EV_KEY, BTN_TOUCH) &&
	       !libevdev_has_event_code(device, EV_KEY, BTN_LEFT) &&
	       !libevdev_has_property(device, INPUT_PROP_ACCELEROMETER);
}

/* @was is what this axis stood for before. */
enum button keymap_axis(const struct libevdev *device, unsigned int code, int value,
			enum button was)
{
	bool hat = code == ABS_HAT0X || code == ABS_HAT0Y;
	bool across = code == ABS_HAT0X || code == ABS_X;
	double min = libevdev_get_abs_minimum(device, code);
	double max = libevdev_get_abs_maximum(device, code);
	double tilt = (2.0 * value - min - max) / fmax(max - min, 1);
	enum button button = across ? (tilt < 0 ? BUTTON_LEFT : BUTTON_RIGHT) :
				      (tilt < 0 ? BUTTON_UP : BUTTON_DOWN);

	if (!hat && (code > ABS_Y || !has_stick(device)))
		return NO_BUTTON;

	return fabs(tilt) > (button == was ? RELEASED : PUSHED) ? button : NO_BUTTON;
}

/* Whether it has any of the buttons. They may be spread over several devices. */
bool keymap_suits(const struct libevdev *device)
{
	for (size_t slot = 0; slot < NUM_SLOTS; slot++) {
		if (key_in(slot) && libevdev_has_event_code(device, EV_KEY, key_in(slot)))
			return true;
	}

	return libevdev_has_event_code(device, EV_ABS, ABS_HAT0Y);
}

bool keymap_any_down(const struct libevdev *device)
{
	for (size_t slot = 0; slot < NUM_SLOTS; slot++) {
		if (libevdev_get_event_value(device, EV_KEY, key_in(slot)))
			return true;
	}

	return false;
}
