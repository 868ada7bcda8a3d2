/* SPDX-License-Identifier: GPL-2.0-only */
/* The presses of every input device, whenever it is plugged in. */

#ifndef RASTERCTL_BUTTONS_H
#define RASTERCTL_BUTTONS_H

#include "ui/button-press.h"

struct input;

/**
 * struct buttons - all devices as one
 * @epoll: polls as readable when any of them has news
 * @inotify: tells of new ones
 * @wanted: the paths or parts of names of the only ones to open, if any; NULL ends them
 * @inputs: those that are open
 * @denied: another could not be opened for lack of permission
 * @held: the button that was pressed last, while it is down
 * @holder: its device
 * @repeat_ms: when it repeats next
 */
struct buttons {
	int epoll;
	int inotify;
	const char * const *wanted;
	struct input *inputs;
	bool denied;
	enum button held;
	const struct input *holder;
	long long repeat_ms;
};

int buttons_open(struct buttons *buttons, const char * const *wanted);
bool buttons_next(struct buttons *buttons, struct button_press *press);
int buttons_timeout(const struct buttons *buttons, int longest_ms);
void buttons_close(struct buttons *buttons);

#endif
