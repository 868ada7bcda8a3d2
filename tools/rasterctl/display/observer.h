/* SPDX-License-Identifier: GPL-2.0-only */
/* Follows the modes of some connectors, without getting in the way of their owner. */

#ifndef RASTERCTL_OBSERVER_H
#define RASTERCTL_OBSERVER_H

#include "display/connector.h"

/**
 * struct observed_connector - one connector that is followed
 * @next: the observer's next
 * @wanted: its name, or NULL for the only one in use
 * @display: open but for a rest, or while there is a @problem
 * @selector: the last mode and signal that it had
 * @console: those that it has when no program owns it, if that has been seen
 * @has_picture: it had a picture at the last look
 * @picture_lost: it has had one, and has none now
 * @problem: why it cannot be opened, or NULL
 * @cards: what the cards looked like when that was last tried again
 */
struct observed_connector {
	struct observed_connector *next;
	char *wanted;
	struct display display;
	struct profile_selector selector;
	struct profile_selector console;
	bool has_picture;
	bool picture_lost;
	char *problem;
	char *cards;
};

/**
 * struct display_observer - all of them, since a card is let go only when all let go
 * @connectors: the list
 * @inotify: polls as readable when a program opens or closes a card
 * @closed_ms: when one last closed a card, or 0
 * @rest_until_ms: no card is held before then, unless another program opens one
 */
struct display_observer {
	struct observed_connector *connectors;
	int inotify;
	long long closed_ms;
	long long rest_until_ms;
};

void observer_init(struct display_observer *observer);
const struct observed_connector *observer_add_connector(struct display_observer *observer,
							const char *connector);
void observer_update(struct display_observer *observer, bool thorough);
void observer_free(struct display_observer *observer);

#endif
