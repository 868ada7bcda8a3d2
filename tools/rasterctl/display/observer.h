/* SPDX-License-Identifier: GPL-2.0-only */
/* Follows the modes of some connectors, without getting in the way of their owner. */

#ifndef RASTERCTL_OBSERVER_H
#define RASTERCTL_OBSERVER_H

#include "display/connector.h"

/**
 * struct feed - one connector that is followed
 * @next: the observer's next
 * @wanted: its name, or NULL for the only one in use
 * @display: open but for a rest, or while there is a @problem
 * @scene: the last mode and signal that it had
 * @console: those that it has when no program owns it, if that has been seen
 * @showing: it had a picture at the last look
 * @dark: it has had one, and has none now
 * @problem: why it cannot be opened, or NULL
 * @cards: what the cards looked like when that was last tried again
 */
struct feed {
	struct feed *next;
	char *wanted;
	struct display display;
	struct scene scene;
	struct scene console;
	bool showing;
	bool dark;
	char *problem;
	char *cards;
};

/**
 * struct observer - all of them, since a card is let go only when all let go
 * @feeds: the list
 * @inotify: polls as readable when a program opens or closes a card
 * @closed_ms: when one last closed a card, or 0
 * @rest_until_ms: no card is held before then, unless another program opens one
 */
struct observer {
	struct feed *feeds;
	int inotify;
	long long closed_ms;
	long long rest_until_ms;
};

void observer_init(struct observer *observer);
const struct feed *observer_feed(struct observer *observer, const char *connector);
void observer_look(struct observer *observer, bool thorough);
void observer_free(struct observer *observer);

#endif
