// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two rules of DRM shape this. Whoever opens a card that has no master becomes its
 * master, and a program that starts before that is undone cannot have the display. So
 * a card is kept open. But when its owner leaves, the console comes back only once
 * nobody has it open. So then it is closed for a rest, and opened again as soon as the
 * next owner has opened it, or else when none has come for some time.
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

/* A close shows before its effect on the display does. */
#define LEAVING_MS	1000
/* Longer than a second observer takes to let go, and than a front end to start a game */
#define REST_MS		2000

/* Returns the kinds of event since the last call. */
static uint32_t take_events(struct display_observer *observer)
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

/* Trying again opens every card, so it waits until sysfs shows other connectors in use. */
static bool is_news(struct observed_connector *observed)
{
	char *now = xasprintf("%s", ""), text[16];
	glob_t files = { };
	bool news;

	glob("/sys/class/drm/card*-*/{status,enabled}", GLOB_BRACE, NULL, &files);
	/* Listing /dev/dri itself would count as an event, and bring this back at once. */
	glob("/sys/class/drm/card{?,??,???}", GLOB_BRACE | GLOB_APPEND, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *path = files.gl_pathv[i];
		char *node = xasprintf("/dev/dri/%s", basename(path));

		if (!strncmp(basename(path), "card", 4))
			str_append(&now, " ", access(node, R_OK | W_OK) ? "denied" : node);
		else if (read_first_line(text, sizeof(text), "%s", path))
			str_append(&now, " ", text);
		free(node);
	}
	globfree(&files);

	news = !observed->cards || strcmp(observed->cards, now);
	free(observed->cards);
	observed->cards = now;

	return news;
}

static void feed_open(struct display_observer *observer, struct observed_connector *observed)
{
	inotify_add_watch(observer->inotify, "/dev/dri", IN_OPEN | IN_CLOSE);

	free(observed->problem);
	observed->problem = display_open(&observed->display, observed->wanted) ?
			    xasprintf("%s", last_failure()) : NULL;
	if (!observed->problem && observed->display.unowned) {
		struct profile_selector selector;

		if (display_get_selector(&observed->display, &selector))
			observed->console = selector;
	}

	/* These are its own. */
	take_events(observer);
}

static void feed_look(struct observed_connector *observed, bool thorough)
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

static void rest(struct display_observer *observer)
{
	for (struct observed_connector *observed = observer->connectors; observed;
	     observed = observed->next) {
		display_close(&observed->display);
		if (observed->picture_lost && observed->console.mode.width)
			observed->selector = observed->console;
	}

	observer->closed_ms = 0;
	observer->rest_until_ms = now_ms() + REST_MS;
}

/* @thorough also does what is dear, and tries again what failed. */
void observer_update(struct display_observer *observer, bool thorough)
{
	uint32_t events = take_events(observer);
	bool dark = false;

	if (observer->rest_until_ms && !(events & IN_OPEN) && now_ms() < observer->rest_until_ms)
		return;

	if (events & IN_CLOSE && !observer->rest_until_ms)
		observer->closed_ms = now_ms();
	observer->rest_until_ms = 0;

	for (struct observed_connector *observed = observer->connectors; observed;
	     observed = observed->next) {
		if (observed->display.fd < 0 &&
		    (!observed->problem || (thorough && is_news(observed))))
			feed_open(observer, observed);
		if (observed->display.fd >= 0)
			feed_look(observed, thorough);
		dark |= observed->picture_lost;
	}

	if (dark && observer->closed_ms && now_ms() - observer->closed_ms < LEAVING_MS)
		rest(observer);
}

/* Begins to follow a connector, unless it is followed already. */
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
		free(observed->cards);
		free(observed);
	}
	close(observer->inotify);
}
