/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads button presses from all input devices, including those plugged in later. */

#ifndef RASTERCTL_BUTTONS_H
#define RASTERCTL_BUTTONS_H

#include "ui/button-press.h"

struct input;

/**
 * struct buttons - the open input devices, read as one source of presses
 * @epoll: becomes readable when a device has events, or a device is plugged in
 * @inotify: reports new device nodes
 * @wanted: NULL-terminated paths or parts of names of the devices to open; empty for all
 * @inputs: linked list of the open devices
 * @denied: a device could not be opened for lack of permission
 * @held: the button that was pressed last, for as long as it is down; else NO_BUTTON
 * @held_by: the device on which @held was pressed
 * @repeat_ms: the time at which @held next repeats
 */
struct buttons {
	int epoll;
	int inotify;
	const char * const *wanted;
	struct input *inputs;
	bool denied;
	enum button held;
	const struct input *held_by;
	long long repeat_ms;
};

int buttons_open(struct buttons *buttons, const char * const *wanted);
bool buttons_next(struct buttons *buttons, struct button_press *press);
int buttons_timeout(const struct buttons *buttons, int longest_ms);
void buttons_close(struct buttons *buttons);

#endif
