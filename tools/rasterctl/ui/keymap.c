// SPDX-License-Identifier: GPL-2.0-only
/* Maps keys to the menu's buttons, and classifies the axes of input devices. */

#include <math.h>
#include <string.h>

#include "base/macros.h"
#include "ui/keymap.h"

/*
 * The keys for each button: those of keyboards, arcade encoders (MAME's layout), gamepads and
 * plain push buttons
 */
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

/* Returns an entry of keys[][], indexed as if it were one flat array. An unused slot holds 0. */
static unsigned int key_at_slot(size_t slot)
{
	return keys[slot / ARRAY_SIZE(keys[0])][slot % ARRAY_SIZE(keys[0])];
}

static bool has_key(const struct libevdev *device, unsigned int code)
{
	return libevdev_has_event_code(device, EV_KEY, code);
}

/*
 * Returns whether BTN_TRIGGER_HAPPY1 to 4 are a D-pad, as the Xbox gamepad driver may report it.
 * On any other device they are buttons 17 to 20, and such a device has the codes of its first 16
 * buttons without a gap.
 */
static bool extra_buttons_are_dpad(const struct libevdev *device)
{
	return has_key(device, BTN_SOUTH) && has_key(device, BTN_TRIGGER_HAPPY4) &&
	       !has_key(device, BTN_C) && !has_key(device, BTN_TRIGGER) &&
	       !libevdev_has_event_code(device, EV_ABS, ABS_HAT0X);
}

enum button keymap_button_for_key(const struct libevdev *device, unsigned int code)
{
	if (code >= BTN_TRIGGER_HAPPY && !extra_buttons_are_dpad(device))
		return NO_BUTTON;

	for (size_t slot = 0; code && slot < NUM_SLOTS; slot++) {
		if (key_at_slot(slot) == code)
			return slot / ARRAY_SIZE(keys[0]);
	}

	return NO_BUTTON;
}

/*
 * Returns whether the device's name, properties or keys show that it is not a joystick. The
 * many buttons of an arcade encoder may run on into the codes of a mouse or a touch screen, so
 * those codes count only if the device lacks the codes before them.
 */
static bool is_other_than_stick(const struct libevdev *device)
{
	static const char * const words[] = { "gun", "aimtrak", "pedal", "throttle" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (strcasestr(libevdev_get_name(device), words[i]))
			return true;
	}

	return !libevdev_has_event_type(device, EV_KEY) ||
	       libevdev_has_property(device, INPUT_PROP_ACCELEROMETER) ||
	       libevdev_has_property(device, INPUT_PROP_DIRECT) ||
	       libevdev_has_property(device, INPUT_PROP_POINTER) ||
	       (has_key(device, BTN_LEFT) && !has_key(device, BTN_LEFT - 1)) ||
	       (has_key(device, BTN_TOUCH) && !has_key(device, BTN_TRIGGER) &&
		!has_key(device, BTN_SOUTH));
}

/*
 * An axis's code gives only its direction. Drivers put anything on any code: a Wii Remote's camera
 * reports a position on those of a hat switch. Switches give exactly a centre and two ends.
 */
enum axis_kind keymap_axis_kind(const struct libevdev *device, unsigned int code)
{
	long long positions = 1LL + libevdev_get_abs_maximum(device, code) -
			      libevdev_get_abs_minimum(device, code);
	bool has_hat_code = code == ABS_HAT0X || code == ABS_HAT0Y;

	if ((code > ABS_Y && !has_hat_code) || positions < 3)
		return AXIS_IGNORED;
	/* A light gun may have a direction pad too. */
	if (is_other_than_stick(device))
		return has_hat_code && positions == 3 ? AXIS_HAT : AXIS_IGNORED;

	return positions == 3 ? AXIS_HAT : AXIS_STICK;
}

/* Returns an axis's @value scaled to between -1 and 1, or 0 if the device lacks that axis. */
double keymap_tilt(const struct libevdev *device, unsigned int code, int value)
{
	double min = libevdev_get_abs_minimum(device, code);
	double max = libevdev_get_abs_maximum(device, code);

	return (2.0 * value - min - max) / fmax(max - min, 1);
}

/*
 * Returns whether the device has any of the menu's buttons. One is enough, because they may be
 * spread over several devices.
 */
bool keymap_has_buttons(const struct libevdev *device)
{
	for (size_t slot = 0; slot < NUM_SLOTS; slot++) {
		unsigned int code = key_at_slot(slot);

		if (has_key(device, code) && keymap_button_for_key(device, code))
			return true;
	}

	return keymap_axis_kind(device, ABS_HAT0Y) != AXIS_IGNORED;
}

bool keymap_any_down(const struct libevdev *device)
{
	for (size_t slot = 0; slot < NUM_SLOTS; slot++) {
		if (libevdev_get_event_value(device, EV_KEY, key_at_slot(slot)))
			return true;
	}

	return false;
}
