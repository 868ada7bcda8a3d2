// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <string.h>

#include "base/macros.h"
#include "ui/keymap.h"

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

static bool has_key(const struct libevdev *device, unsigned int code)
{
	return libevdev_has_event_code(device, EV_KEY, code);
}

/*
 * The driver of Xbox pads may report the pad as the first four extra buttons. On any other
 * device those are buttons 17 to 20, and it has numbered the first 16 without a gap.
 */
static bool extra_buttons_are_a_pad(const struct libevdev *device)
{
	return has_key(device, BTN_SOUTH) && has_key(device, BTN_TRIGGER_HAPPY4) &&
	       !has_key(device, BTN_C) && !has_key(device, BTN_TRIGGER) &&
	       !libevdev_has_event_code(device, EV_ABS, ABS_HAT0X);
}

enum button keymap_key(const struct libevdev *device, unsigned int code)
{
	if (code >= BTN_TRIGGER_HAPPY && !extra_buttons_are_a_pad(device))
		return NO_BUTTON;

	for (size_t slot = 0; code && slot < NUM_SLOTS; slot++) {
		if (key_in(slot) == code)
			return slot / ARRAY_SIZE(keys[0]);
	}

	return NO_BUTTON;
}

/*
 * Whether it says itself that X and Y are no stick. An encoder's many buttons may run on into
 * the codes of a mouse or a touch screen, and then it has codes before those as well.
 */
static bool is_no_stick(const struct libevdev *device)
{
	static const char * const words[] = { "gun", "aimtrak", "pedal", "throttle" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (strcasestr(libevdev_get_name(device), words[i]))
			return true;
	}

	return libevdev_has_property(device, INPUT_PROP_ACCELEROMETER) ||
	       libevdev_has_property(device, INPUT_PROP_DIRECT) ||
	       libevdev_has_property(device, INPUT_PROP_POINTER) ||
	       (has_key(device, BTN_LEFT) && !has_key(device, BTN_LEFT - 1)) ||
	       (has_key(device, BTN_TOUCH) && !has_key(device, BTN_TRIGGER) &&
		!has_key(device, BTN_SOUTH));
}

enum axis_kind keymap_axis(const struct libevdev *device, unsigned int code)
{
	long long codes;

	if (code == ABS_HAT0X || code == ABS_HAT0Y)
		return AXIS_HAT;
	if (code > ABS_Y || is_no_stick(device))
		return AXIS_IGNORED;

	codes = 1LL + libevdev_get_abs_maximum(device, code) -
		libevdev_get_abs_minimum(device, code);

	return codes <= 3 ? AXIS_HAT : AXIS_STICK;
}

/* From -1 to 1; 0 for an axis that it lacks */
double keymap_tilt(const struct libevdev *device, unsigned int code, int value)
{
	double min = libevdev_get_abs_minimum(device, code);
	double max = libevdev_get_abs_maximum(device, code);

	return (2.0 * value - min - max) / fmax(max - min, 1);
}

/* Whether it has any of the buttons. They may be spread over several devices. */
bool keymap_has_buttons(const struct libevdev *device)
{
	for (size_t slot = 0; slot < NUM_SLOTS; slot++) {
		if (has_key(device, key_in(slot)) && keymap_key(device, key_in(slot)))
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
