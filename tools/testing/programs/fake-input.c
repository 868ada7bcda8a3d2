// SPDX-License-Identifier: GPL-2.0-only
/*
 * fake-input NAME CODE...: an input device with those keys and axes, through uinput. It sends
 * each "CODE VALUE" of its standard input, and is unplugged at the end of that.
 */

#include <err.h>
#include <libevdev/libevdev-uinput.h>
#include <stdio.h>

static void find(const char *name, int *type, int *code)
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
		const struct input_absinfo *axis;

		find(argv[i], &type, &code);
		axis = code < ABS_HAT0X ? &stick : &hat;
		libevdev_enable_event_code(device, type, code, type == EV_ABS ? axis : NULL);
	}

	if (libevdev_uinput_create_from_device(device, LIBEVDEV_UINPUT_OPEN_MANAGED, &uinput))
		errx(1, "cannot make the device");

	while (scanf("%39s %d", name, &value) == 2) {
		find(name, &type, &code);
		libevdev_uinput_write_event(uinput, type, code, value);
		libevdev_uinput_write_event(uinput, EV_SYN, SYN_REPORT, 0);
	}

	return 0;
}
