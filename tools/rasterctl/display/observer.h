/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracks the video modes of connectors, without disturbing the program that owns the display. */

#ifndef RASTERCTL_OBSERVER_H
#define RASTERCTL_OBSERVER_H

#include "display/connector.h"

/**
 * struct observed_connector - one connector that the observer tracks
 * @next: the next in the observer's list
 * @wanted: the connector's name, or NULL for the only one in use
 * @display: the connector's card; closed during a pause, and while there is a @problem
 * @selector: the last mode and signal that the connector had
 * @console: the mode and signal when no program owns the card; empty until that is seen
 * @has_picture: a framebuffer was being shown at the last update
 * @picture_lost: the connector has had a picture, and has none now
 * @problem: why the connector cannot be opened, or NULL
 * @card_state: a summary of all cards and connectors when a retry was last considered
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
	char *card_state;
};

/**
 * struct display_observer - all tracked connectors, which must close their cards together
 * @connectors: the list of connectors
 * @inotify: becomes readable when a program opens or closes a card
 * @closed_ms: the time at which a program last closed a card, or 0
 * @pause_until_ms: the cards stay closed until then, unless another program opens one; or 0
 */
struct display_observer {
	struct observed_connector *connectors;
	int inotify;
	long long closed_ms;
	long long pause_until_ms;
};

void observer_init(struct display_observer *observer);
const struct observed_connector *observer_add_connector(struct display_observer *observer,
							const char *connector);
void observer_update(struct display_observer *observer, bool thorough);
void observer_free(struct display_observer *observer);

#endif
