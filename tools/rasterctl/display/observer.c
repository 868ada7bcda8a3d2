// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tracks the video mode of DRM connectors while other programs use them.
 *
 * Two rules of DRM shape this code. First, whoever opens a card that has no master becomes its
 * master, and a program that starts before we drop that again cannot take the display. So the
 * observer keeps the card open instead of opening it for each check.
 *
 * Second, when the master exits, the console returns only once nobody has the card open. So when
 * that happens, the observer closes the card and pauses. It opens the card again as soon as another
 * program has opened it, or after PAUSE_MS if none has.
 */

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "display/observer.h"

/* The picture may vanish up to this long after inotify reports that a program closed a card. */
#define CLOSE_EFFECT_MS	1000
/* Long enough for a second observer to close the card too, and for a front end to start a game */
#define PAUSE_MS	2000

/* Returns the combined mask of the inotify events on cards since the last call. */
static uint32_t read_card_events(struct display_observer *observer)
{
	struct inotify_reader reader = { .fd = observer->inotify };
	const struct inotify_event *event;
	uint32_t mask = 0;

	while ((event = inotify_next_event(&reader))) {
		if (event->len && !strncmp(event->name, "card", 4))
			mask |= event->mask;
	}

	return mask;
}

/*
 * Returns whether the connectors' states or the access to the cards have changed since the last
 * call. Retrying a failed display_open() opens every card, so it is only worth doing then.
 */
static bool card_state_changed(struct observed_connector *observed)
{
	char *state = xasprintf("%s", ""), text[16];
	glob_t files = { };
	bool changed;

	glob("/sys/class/drm/card*-*/{status,enabled}", GLOB_BRACE, NULL, &files);
	/* List the cards in sysfs. Listing /dev/dri would cause an event that wakes us again. */
	glob("/sys/class/drm/card{?,??,???}", GLOB_BRACE | GLOB_APPEND, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *path = files.gl_pathv[i];
		char *node = xasprintf("/dev/dri/%s", basename(path));

		if (!strncmp(basename(path), "card", 4))
			str_append(&state, " ", access(node, R_OK | W_OK) ? "denied" : node);
		else if (read_first_line(text, sizeof(text), "%s", path))
			str_append(&state, " ", text);
		free(node);
	}
	globfree(&files);

	changed = !observed->card_state || strcmp(observed->card_state, state);
	free(observed->card_state);
	observed->card_state = state;

	return changed;
}

static void open_connector(struct display_observer *observer, struct observed_connector *observed)
{
	inotify_add_watch(observer->inotify, "/dev/dri", IN_OPEN | IN_CLOSE);

	free(observed->problem);
	observed->problem = NULL;
	if (display_open(&observed->display, observed->wanted)) {
		observed->problem = xasprintf("%s", last_failure());
	} else if (observed->display.had_no_master) {
		struct profile_selector selector;

		/* No program owns the card, so this is the console's mode. */
		if (display_get_selector(&observed->display, &selector))
			observed->console = selector;
	}

	/* Discard the inotify events that our own open() caused. */
	read_card_events(observer);
}

static void update_connector(struct observed_connector *observed, bool thorough)
{
	struct profile_selector selector;
	bool showing;

	if (thorough || !observed->has_picture)
		display_find_crtc(&observed->display);

	showing = display_get_selector(&observed->display, &selector);
	observed->picture_lost = !showing && (observed->picture_lost || observed->has_picture);
	observed->has_picture = showing;
	if (selector.mode.width)
		observed->selector = selector;
}

/*
 * Closes all cards so that the console can return. A connector that has lost its picture is assumed
 * to go back to the console's mode.
 */
static void close_cards_and_pause(struct display_observer *observer)
{
	for (struct observed_connector *observed = observer->connectors; observed;
	     observed = observed->next) {
		display_close(&observed->display);
		if (observed->picture_lost && observed->console.mode.width)
			observed->selector = observed->console;
	}

	observer->closed_ms = 0;
	observer->pause_until_ms = now_ms() + PAUSE_MS;
}

/*
 * Reads the current mode of each connector. With @thorough it also does the expensive work: it
 * looks up each CRTC again, and retries the connectors that could not be opened.
 */
void observer_update(struct display_observer *observer, bool thorough)
{
	uint32_t events = read_card_events(observer);
	bool picture_lost = false;

	if (observer->pause_until_ms && !(events & IN_OPEN) && now_ms() < observer->pause_until_ms)
		return;

	if (events & IN_CLOSE && !observer->pause_until_ms)
		observer->closed_ms = now_ms();
	observer->pause_until_ms = 0;

	for (struct observed_connector *observed = observer->connectors; observed;
	     observed = observed->next) {
		if (observed->display.fd < 0 &&
		    (!observed->problem || (thorough && card_state_changed(observed))))
			open_connector(observer, observed);
		if (observed->display.fd >= 0)
			update_connector(observed, thorough);
		picture_lost |= observed->picture_lost;
	}

	if (picture_lost && observer->closed_ms && now_ms() - observer->closed_ms < CLOSE_EFFECT_MS)
		close_cards_and_pause(observer);
}

/* Returns the observer's entry for @connector, after adding one if there is none. */
const struct observed_connector *observer_add_connector(struct display_observer *observer,
							const char *connector)
{
	struct observed_connector *observed;

	for (observed = observer->connectors; observed; observed = observed->next) {
		if (!strcmp(observed->wanted ?: "", connector ?: ""))
			return observed;
	}

	observed = check_alloc(calloc(1, sizeof(*observed)));
	observed->wanted = connector ? xasprintf("%s", connector) : NULL;
	observed->display.fd = -1;
	observed->next = observer->connectors;
	observer->connectors = observed;

	return observed;
}

void observer_init(struct display_observer *observer)
{
	*observer = (struct display_observer){ .inotify = inotify_init1(IN_CLOEXEC | IN_NONBLOCK) };
}

void observer_free(struct display_observer *observer)
{
	while (observer->connectors) {
		struct observed_connector *observed = observer->connectors;

		observer->connectors = observed->next;
		display_close(&observed->display);
		free(observed->wanted);
		free(observed->problem);
		free(observed->card_state);
		free(observed);
	}
	close(observer->inotify);
}
