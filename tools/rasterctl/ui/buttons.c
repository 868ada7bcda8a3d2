// SPDX-License-Identifier: GPL-2.0-only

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

/* Few gamepads and plain buttons repeat by themselves, so no device's own repeats count. */
#define REPEAT_DELAY_MS		400
#define REPEAT_MS		60
#define RELEASE_WAIT_MS		1000

/* @axes has what each stands for now. @syncing: events were lost, and libevdev is catching up. */
struct input {
	struct input *next;
	char *path;
	struct libevdev *device;
	enum button axes[ABS_HAT0Y + 1];
	struct stick stick;
	bool grabbed;
	bool syncing;
};

static void watch_fd(const struct buttons *buttons, int fd)
{
	epoll_ctl(buttons->epoll, EPOLL_CTL_ADD, fd, &(struct epoll_event){ EPOLLIN });
}

static bool is_wanted(const char *wanted, const char *path, const struct libevdev *device)
{
	char *target = realpath(wanted, NULL);
	bool same = target && !strcmp(target, path);

	free(target);

	return same || strcasestr(libevdev_get_name(device), wanted);
}

static bool may_open(const struct buttons *buttons, const char *path, const struct libevdev *device)
{
	for (const char * const *wanted = buttons->wanted; *wanted; wanted++) {
		if (is_wanted(*wanted, path, device))
			return true;
	}

	return !*buttons->wanted;
}

/* Notes where an axis is now. Returns whether it steers. */
static bool move_axis(struct input *input, unsigned int code, int value, long long at_ms)
{
	enum axis_kind kind = keymap_axis(input->device, code);
	double tilt = keymap_tilt(input->device, code, value);

	input->axes[code] = axis_direction(code == ABS_X || code == ABS_HAT0X, tilt,
					   input->axes[code]);
	if (kind == AXIS_STICK)
		stick_move(&input->stick, code - ABS_X, tilt, at_ms);

	return kind == AXIS_HAT || (kind == AXIS_STICK && input->stick.proven);
}

/* An axis that is off centre from the start is no press. */
static void read_axes(struct input *input)
{
	const struct libevdev *device = input->device;

	for (unsigned int code = ABS_X; code <= ABS_Y; code++)
		input->stick.tilts[code - ABS_X] =
			keymap_tilt(device, code, libevdev_get_event_value(device, EV_ABS, code));

	for (unsigned int code = 0; code < ARRAY_SIZE(input->axes); code++)
		move_axis(input, code, libevdev_get_event_value(device, EV_ABS, code), now_ms());
}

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
	    !may_open(buttons, path, device)) {
		libevdev_free(device);
		close(fd);
		return;
	}

	input = check_alloc(malloc(sizeof(*input)));
	*input = (struct input){ buttons->inputs, xasprintf("%s", path), device };
	buttons->inputs = input;
	watch_fd(buttons, fd);
	libevdev_set_clock_id(device, CLOCK_MONOTONIC);
	read_axes(input);

	report_event("buttons", json_pack("{so}", "device", json_text(libevdev_get_name(device))),
		     "taking buttons from %s", libevdev_get_name(device));
}

static void drop_input(struct buttons *buttons, struct input **link)
{
	struct input *input = *link;

	if (buttons->holder == input)
		buttons->held = NO_BUTTON;

	*link = input->next;
	close(libevdev_get_fd(input->device));
	libevdev_free(input->device);
	free(input->path);
	free(input);
}

/* udev gives a node its group a moment after it has appeared. */
static void scan(struct buttons *buttons)
{
	glob_t found = { };

	inotify_add_watch(buttons->inotify, "/dev/input", IN_CREATE | IN_ATTRIB);
	glob("/dev/input/event*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		add_input(buttons, found.gl_pathv[i]);
	globfree(&found);
}

static void note_missing(const struct buttons *buttons, const char *wanted)
{
	for (const struct input *input = buttons->inputs; input; input = input->next) {
		if (is_wanted(wanted, input->path, input->device))
			return;
	}

	report_note("waiting for '%s': no device with buttons has that path, or that in its name; /proc/bus/input/devices lists them",
		    wanted);
}

/* Having no device yet is no failure. Call buttons_close() afterwards, whatever the result. */
int buttons_open(struct buttons *buttons, const char * const *wanted)
{
	*buttons = (struct buttons){
		epoll_create1(EPOLL_CLOEXEC), inotify_init1(IN_CLOEXEC | IN_NONBLOCK), wanted,
	};
	if (buttons->epoll < 0 || buttons->inotify < 0)
		return fail("cannot follow the input devices: %s", strerror(errno));

	/* Without any device there is no /dev/input. */
	inotify_add_watch(buttons->inotify, "/dev", IN_CREATE);
	watch_fd(buttons, buttons->inotify);
	scan(buttons);

	if (!buttons->inputs && buttons->denied)
		return fail("cannot read the buttons in /dev/input: sudo adduser $USER input, then log in again");

	for (; *wanted; wanted++)
		note_missing(buttons, *wanted);

	return 0;
}

/* Returns whether that is a new press. Some pads report one both as a key and on a hat. */
static bool change(struct buttons *buttons, const struct input *input, enum button released,
		   enum button pressed)
{
	if (released && released == buttons->held && buttons->holder == input)
		buttons->held = NO_BUTTON;
	if (!pressed || pressed == buttons->held || input->syncing)
		return false;

	buttons->held = pressed;
	buttons->holder = input;
	buttons->repeat_ms = now_ms() + REPEAT_DELAY_MS;

	return true;
}

/* These return the button that has just been pressed, or NO_BUTTON. */
static enum button take_key(struct buttons *buttons, struct input *input,
			    const struct input_event *event)
{
	enum button button = keymap_key(input->device, event->code);

	if (!event->value)
		change(buttons, input, button, NO_BUTTON);

	return event->value == 1 && change(buttons, input, NO_BUTTON, button) ? button : NO_BUTTON;
}

static enum button take_axis(struct buttons *buttons, struct input *input,
			     const struct input_event *event)
{
	long long at_ms = event->input_event_sec * 1000LL + event->input_event_usec / 1000;
	enum button was = input->axes[event->code], now;

	/* A stick's first push counts when it is over, so it is never held. */
	if (!move_axis(input, event->code, event->value, at_ms))
		return stick_take_first_push(&input->stick, at_ms);

	now = input->axes[event->code];

	return now != was && change(buttons, input, was, now) ? now : NO_BUTTON;
}

/* Reads up to the next press, and sets @pressed to it or NO_BUTTON. False if the device is gone */
static bool read_input(struct buttons *buttons, struct input *input, enum button *pressed)
{
	struct input_event event;

	for (*pressed = NO_BUTTON; !*pressed;) {
		int flag = input->syncing ? LIBEVDEV_READ_FLAG_SYNC : LIBEVDEV_READ_FLAG_NORMAL;
		int status = libevdev_next_event(input->device, flag, &event);

		if (status < 0 && (status != -EAGAIN || !input->syncing)) {
			*pressed = stick_take_first_push(&input->stick, now_ms());
			return status == -EAGAIN;
		}

		input->syncing = status == LIBEVDEV_READ_STATUS_SYNC;
		if (status >= 0 && event.type == EV_KEY)
			*pressed = take_key(buttons, input, &event);
		if (status >= 0 && event.type == EV_ABS && event.code < ARRAY_SIZE(input->axes))
			*pressed = take_axis(buttons, input, &event);
	}

	return true;
}

/* Keeps its keys from the console and the front end, once they have seen the last go up. */
static void grab(struct input *input)
{
	if (input->grabbed || keymap_any_down(input->device))
		return;

	input->grabbed = true;
	if (libevdev_grab(input->device, LIBEVDEV_GRAB))
		report_note("another program keeps %s to itself", libevdev_get_name(input->device));
}

/* Returns false if there is no press for now. */
bool buttons_next(struct buttons *buttons, struct button_press *press)
{
	char news[4096];

	for (struct input **link = &buttons->inputs; *link;) {
		enum button pressed;
		bool there = read_input(buttons, *link, &pressed);

		if (there && pressed) {
			*press = (struct button_press){ pressed };
			return true;
		}

		if (!there) {
			drop_input(buttons, link);
		} else {
			grab(*link);
			link = &(*link)->next;
		}
	}

	if (read(buttons->inotify, news, sizeof(news)) > 0)
		scan(buttons);
	if (!buttons->held || now_ms() < buttons->repeat_ms)
		return false;

	buttons->repeat_ms = now_ms() + REPEAT_MS;
	*press = (struct button_press){ buttons->held, true };

	return true;
}

/* How long poll() may wait */
int buttons_timeout(const struct buttons *buttons, int longest_ms)
{
	return buttons->held ? clamp(buttons->repeat_ms - now_ms(), 0, longest_ms) : longest_ms;
}

/* The button that ended the menu would otherwise repeat in the front end, and start it again. */
void buttons_close(struct buttons *buttons)
{
	long long deadline = now_ms() + RELEASE_WAIT_MS;
	struct button_press press;

	while (buttons->held && now_ms() < deadline) {
		poll(&(struct pollfd){ buttons->epoll, POLLIN }, 1, REPEAT_MS);
		buttons_next(buttons, &press);
	}

	while (buttons->inputs)
		drop_input(buttons, &buttons->inputs);
	close(buttons->inotify);
	close(buttons->epoll);
}
