// SPDX-License-Identifier: GPL-2.0-only
/*
 * fake-input NAME CODE...: creates an input device with those keys and axes, through uinput. It
 * sends an event for each "CODE VALUE" on its standard input, and removes the device when that
 * input ends. An axis may be given as CODE:MAXIMUM:START, for a range from 0.
 */

#include <err.h>
#include <libevdev/libevdev-uinput.h>
#include <stdio.h>
#include <string.h>

static void look_up_code(const char *name, int *type, int *code)
{
	*type = libevdev_event_type_from_code_name(name);
	*code = libevdev_event_code_from_code_name(name);
	if (*code < 0)
		errx(1, "no code %s", name);
}

int main(int argc, char **argv)
{
	const struct input_absinfo hat = { .minimum = -1, .maximum = 1 };
	const struct input_absinfo stick = { .value = 128, .maximum = 255 };
	struct libevdev *device = libevdev_new();
	struct libevdev_uinput *uinput;
	int type, code, value;
	char name[40];

	libevdev_set_name(device, argv[1]);
	for (int i = 2; i < argc; i++) {
		struct input_absinfo axis = { };
		char *range = argv[i];

		look_up_code(strsep(&range, ":"), &type, &code);
		if (!range)
			axis = code < ABS_HAT0X ? stick : hat;
		else if (sscanf(range, "%d:%d", &axis.maximum, &axis.value) != 2)
			errx(1, "no range: %s", range);
		libevdev_enable_event_code(device, type, code, type == EV_ABS ? &axis : NULL);
	}

	if (libevdev_uinput_create_from_device(device, LIBEVDEV_UINPUT_OPEN_MANAGED, &uinput))
		errx(1, "cannot make the device");

	while (scanf("%39s %d", name, &value) == 2) {
		look_up_code(name, &type, &code);
		libevdev_uinput_write_event(uinput, type, code, value);
		libevdev_uinput_write_event(uinput, EV_SYN, SYN_REPORT, 0);
	}

	return 0;
}
