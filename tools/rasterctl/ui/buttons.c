// SPDX-License-Identifier: GPL-2.0-only
/* Opens the evdev input devices, and turns their events into presses of the menu's buttons. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/report.h"
#include "ui/buttons.h"
#include "ui/keymap.h"
#include "ui/stick.h"

/*
 * Few gamepads and plain buttons auto-repeat, so the repeats are generated here for every device,
 * and a device's own repeat events are ignored.
 */
#define REPEAT_DELAY_MS		400
#define REPEAT_MS		60
#define RELEASE_WAIT_MS		1000

/**
 * struct input - one open input device
 * @next: the next device in the list
 * @path: the path of its node
 * @device: its libevdev handle
 * @axes: for each axis, the direction in which it is pushed now, or NO_BUTTON
 * @sticks: detect whether its X and Y axes are a joystick, and whether its two hat axes are
 * @grabbed: an exclusive grab has been attempted
 * @syncing: events were lost, and libevdev is replaying the device's state
 */
struct input {
	struct input *next;
	char *path;
	struct libevdev *device;
	enum button axes[ABS_HAT0Y + 1];
	struct stick sticks[2];
	bool grabbed;
	bool syncing;
};

static void watch_fd(const struct buttons *buttons, int fd)
{
	epoll_ctl(buttons->epoll, EPOLL_CTL_ADD, fd, &(struct epoll_event){ EPOLLIN });
}

/* Returns whether @wanted is a path to the device's node, or a part of the device's name. */
static bool device_matches(const char *wanted, const char *path, const struct libevdev *device)
{
	char *target = realpath(wanted, NULL);
	bool same = target && !strcmp(target, path);

	free(target);

	return same || strcasestr(libevdev_get_name(device), wanted);
}

static bool is_wanted_device(const struct buttons *buttons, const char *path,
			     const struct libevdev *device)
{
	for (const char * const *wanted = buttons->wanted; *wanted; wanted++) {
		if (device_matches(*wanted, path, device))
			return true;
	}

	return !*buttons->wanted;
}

static struct stick *stick_of(struct input *input, unsigned int code)
{
	return &input->sticks[code >= ABS_HAT0X];
}

/* Returns the first push of a stick that has just sprung back from it, or NO_BUTTON. */
static enum button take_first_push(struct input *input, long long at_ms)
{
	return stick_take_first_push(&input->sticks[0], at_ms) ?:
	       stick_take_first_push(&input->sticks[1], at_ms);
}

/* Records the new position of an axis. Returns whether that axis may operate the menu. */
static bool update_axis(struct input *input, unsigned int code, int value, long long at_ms)
{
	enum axis_kind kind = keymap_axis_kind(input->device, code);
	double tilt = keymap_tilt(input->device, code, value);

	input->axes[code] = axis_direction(code == ABS_X || code == ABS_HAT0X, tilt,
					   input->axes[code]);
	if (kind == AXIS_STICK)
		stick_move(stick_of(input, code), code % 2, tilt, at_ms);

	return kind == AXIS_HAT || (kind == AXIS_STICK && stick_of(input, code)->confirmed);
}

/*
 * Records where the axes start, so that one that is already off centre does not count as a press.
 */
static void read_initial_axes(struct input *input)
{
	const struct libevdev *device = input->device;

	for (unsigned int code = 0; code < ARRAY_SIZE(input->axes); code++) {
		int value = libevdev_get_event_value(device, EV_ABS, code);

		if (keymap_axis_kind(device, code) == AXIS_STICK)
			stick_of(input, code)->tilts[code % 2] = keymap_tilt(device, code, value);
	}

	for (unsigned int code = 0; code < ARRAY_SIZE(input->axes); code++)
		update_axis(input, code, libevdev_get_event_value(device, EV_ABS, code), now_ms());
}

/* Opens the device at @path, unless it is open already, has no usable button or is not wanted. */
static void add_input(struct buttons *buttons, const char *path)
{
	struct libevdev *device = NULL;
	struct input *input;
	int fd;

	for (input = buttons->inputs; input; input = input->next) {
		if (!strcmp(input->path, path))
			return;
	}

	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	buttons->denied |= fd < 0 && errno == EACCES;
	if (fd < 0)
		return;
	if (libevdev_new_from_fd(fd, &device) || !keymap_has_buttons(device) ||
	    !is_wanted_device(buttons, path, device)) {
		libevdev_free(device);
		close(fd);
		return;
	}

	input = check_alloc(malloc(sizeof(*input)));
	*input = (struct input){ buttons->inputs, xasprintf("%s", path), device };
	buttons->inputs = input;
	watch_fd(buttons, fd);
	libevdev_set_clock_id(device, CLOCK_MONOTONIC);
	read_initial_axes(input);

	report_event("buttons", json_pack("{so}", "device", json_text(libevdev_get_name(device))),
		     "taking buttons from %s", libevdev_get_name(device));
}

static void remove_input(struct buttons *buttons, struct input **link)
{
	struct input *input = *link;

	if (buttons->held_by == input)
		buttons->held = NO_BUTTON;

	*link = input->next;
	close(libevdev_get_fd(input->device));
	libevdev_free(input->device);
	free(input->path);
	free(input);
}

/*
 * Opens any new input devices. Changes of attributes are watched too, because udev sets a node's
 * group only a moment after the node has appeared.
 */
static void scan_devices(struct buttons *buttons)
{
	glob_t found = { };

	inotify_add_watch(buttons->inotify, "/dev/input", IN_CREATE | IN_ATTRIB);
	glob("/dev/input/event*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		add_input(buttons, found.gl_pathv[i]);
	globfree(&found);
}

static void note_if_missing(const struct buttons *buttons, const char *wanted)
{
	for (const struct input *input = buttons->inputs; input; input = input->next) {
		if (device_matches(wanted, input->path, input->device))
			return;
	}

	report_note("waiting for '%s': no device with buttons has that path, or that text in its name; /proc/bus/input/devices lists them",
		    wanted);
}

/*
 * Opens the input devices, and starts watching for new ones. It is not an error if none is plugged
 * in yet. The caller must call buttons_close(), even after a failure.
 */
int buttons_open(struct buttons *buttons, const char * const *wanted)
{
	*buttons = (struct buttons){
		epoll_create1(EPOLL_CLOEXEC), inotify_init1(IN_CLOEXEC | IN_NONBLOCK), wanted,
	};
	if (buttons->epoll < 0 || buttons->inotify < 0)
		return fail("cannot follow the input devices: %s", strerror(errno));

	/* /dev/input does not exist until there is an input device, so watch for it too. */
	inotify_add_watch(buttons->inotify, "/dev", IN_CREATE);
	watch_fd(buttons, buttons->inotify);
	scan_devices(buttons);

	if (!buttons->inputs && buttons->denied)
		return fail("cannot read the buttons in /dev/input: sudo adduser $USER input, then log in again");

	for (; *wanted; wanted++)
		note_if_missing(buttons, *wanted);

	return 0;
}

/*
 * Records that @released went up and that @pressed went down; either may be NO_BUTTON. Returns
 * whether that is a new press. A press of the held button on the same device is not new, because
 * some gamepads report one press both as a key and on a hat switch.
 */
static bool update_held_button(struct buttons *buttons, const struct input *input,
			       enum button released, enum button pressed)
{
	if (released && released == buttons->held && buttons->held_by == input)
		buttons->held = NO_BUTTON;
	if (!pressed || (pressed == buttons->held && buttons->held_by == input) || input->syncing)
		return false;

	buttons->held = pressed;
	buttons->held_by = input;
	buttons->repeat_ms = now_ms() + REPEAT_DELAY_MS;

	return true;
}

/* Returns the button that a key event has pressed, or NO_BUTTON. */
static enum button handle_key_event(struct buttons *buttons, struct input *input,
				    const struct input_event *event)
{
	enum button button = keymap_button_for_key(input->device, event->code);

	if (!event->value)
		update_held_button(buttons, input, button, NO_BUTTON);

	/* A value of 2 is the device's own auto-repeat. */
	if (event->value == 1 && update_held_button(buttons, input, NO_BUTTON, button))
		return button;

	return NO_BUTTON;
}

/* Returns the button that an axis event has pressed, or NO_BUTTON. */
static enum button handle_axis_event(struct buttons *buttons, struct input *input,
				     const struct input_event *event)
{
	long long at_ms = event->input_event_sec * 1000LL + event->input_event_usec / 1000;
	enum button was = input->axes[event->code], now;

	/* A stick's first push is reported only after it has sprung back, so it is never held. */
	if (!update_axis(input, event->code, event->value, at_ms))
		return take_first_push(input, at_ms);

	now = input->axes[event->code];

	return now != was && update_held_button(buttons, input, was, now) ? now : NO_BUTTON;
}

/*
 * Reads the device's events up to the next press, and sets @pressed to that button, or to
 * NO_BUTTON if there is none. Returns false if the device has been unplugged.
 */
static bool read_input(struct buttons *buttons, struct input *input, enum button *pressed)
{
	struct input_event event;

	for (*pressed = NO_BUTTON; !*pressed;) {
		int flag = input->syncing ? LIBEVDEV_READ_FLAG_SYNC : LIBEVDEV_READ_FLAG_NORMAL;
		int status = libevdev_next_event(input->device, flag, &event);

		if (status < 0 && (status != -EAGAIN || !input->syncing)) {
			*pressed = take_first_push(input, now_ms());
			return status == -EAGAIN;
		}

		input->syncing = status == LIBEVDEV_READ_STATUS_SYNC;
		if (status >= 0 && event.type == EV_KEY)
			*pressed = handle_key_event(buttons, input, &event);
		if (status >= 0 && event.type == EV_ABS && event.code < ARRAY_SIZE(input->axes))
			*pressed = handle_axis_event(buttons, input, &event);
	}

	return true;
}

/*
 * Grabs the device, so that its keys reach neither the console nor a game front end. The grab
 * waits until no key is down, because those programs would otherwise miss the release.
 */
static void grab_device(struct input *input)
{
	if (input->grabbed || keymap_any_down(input->device))
		return;

	input->grabbed = true;
	if (libevdev_grab(input->device, LIBEVDEV_GRAB))
		report_note("another program keeps %s to itself", libevdev_get_name(input->device));
}

/* Fills in @press with the next press or auto-repeat. Returns false if there is none yet. */
bool buttons_next(struct buttons *buttons, struct button_press *press)
{
	char inotify_events[4096];

	for (struct input **link = &buttons->inputs; *link;) {
		enum button pressed;
		bool connected = read_input(buttons, *link, &pressed);

		if (connected && pressed) {
			*press = (struct button_press){ pressed };
			return true;
		}

		if (!connected) {
			remove_input(buttons, link);
		} else {
			grab_device(*link);
			link = &(*link)->next;
		}
	}

	if (read(buttons->inotify, inotify_events, sizeof(inotify_events)) > 0)
		scan_devices(buttons);
	if (!buttons->held || now_ms() < buttons->repeat_ms)
		return false;

	buttons->repeat_ms = now_ms() + REPEAT_MS;
	*press = (struct button_press){ buttons->held, true };

	return true;
}

/* Returns the timeout for poll(): the time until the next auto-repeat, at most @longest_ms. */
int buttons_timeout(const struct buttons *buttons, int longest_ms)
{
	return buttons->held ? clamp(buttons->repeat_ms - now_ms(), 0, longest_ms) : longest_ms;
}

/*
 * Closes the devices, after waiting briefly for the held button to be released. The button that
 * ended the menu would otherwise repeat in the front end, and start the menu again.
 */
void buttons_close(struct buttons *buttons)
{
	long long deadline = now_ms() + RELEASE_WAIT_MS;
	struct button_press press;

	while (buttons->held && now_ms() < deadline) {
		poll(&(struct pollfd){ buttons->epoll, POLLIN }, 1, REPEAT_MS);
		buttons_next(buttons, &press);
	}

	while (buttons->inputs)
		remove_input(buttons, &buttons->inputs);
	close(buttons->inotify);
	close(buttons->epoll);
}
