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
static uint32_t take_events(struct observer *observer)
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
static bool is_news(struct feed *feed)
{
	char *now = format("%s", ""), text[16];
	glob_t files = { };
	bool news;

	glob("/sys/class/drm/card*-*/{status,enabled}", GLOB_BRACE, NULL, &files);
	/* Listing /dev/dri itself would count as an event, and bring this back at once. */
	glob("/sys/class/drm/card{?,??,???}", GLOB_BRACE | GLOB_APPEND, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *path = files.gl_pathv[i];
		char *node = format("/dev/dri/%s", basename(path));

		if (!strncmp(basename(path), "card", 4))
			list_add(&now, " ", access(node, R_OK | W_OK) ? "denied" : node);
		else if (read_line(text, sizeof(text), "%s", path))
			list_add(&now, " ", text);
		free(node);
	}
	globfree(&files);

	news = !feed->cards || strcmp(feed->cards, now);
	free(feed->cards);
	feed->cards = now;

	return news;
}

static void feed_open(struct observer *observer, struct feed *feed)
{
	inotify_add_watch(observer->inotify, "/dev/dri", IN_OPEN | IN_CLOSE);

	free(feed->problem);
	feed->problem = display_open(&feed->display, feed->wanted) ? format("%s", last_failure()) :
								      NULL;
	if (!feed->problem && feed->display.unowned) {
		struct scene scene;

		if (display_scene(&feed->display, &scene))
			feed->console = scene;
	}

	/* These are its own. */
	take_events(observer);
}

static void feed_look(struct feed *feed, bool thorough)
{
	struct scene scene;
	bool showing;

	if (thorough || !feed->showing)
		display_find_crtc(&feed->display);

	showing = display_scene(&feed->display, &scene);
	feed->dark = !showing && (feed->dark || feed->showing);
	feed->showing = showing;
	if (scene.mode.width)
		feed->scene = scene;
}

static void rest(struct observer *observer)
{
	for (struct feed *feed = observer->feeds; feed; feed = feed->next) {
		display_close(&feed->display);
		if (feed->dark && feed->console.mode.width)
			feed->scene = feed->console;
	}

	observer->closed_ms = 0;
	observer->rest_until_ms = now_ms() + REST_MS;
}

/* @thorough also does what is dear, and tries again what failed. */
void observer_look(struct observer *observer, bool thorough)
{
	uint32_t events = take_events(observer);
	bool dark = false;

	if (observer->rest_until_ms && !(events & IN_OPEN) && now_ms() < observer->rest_until_ms)
		return;

	if (events & IN_CLOSE && !observer->rest_until_ms)
		observer->closed_ms = now_ms();
	observer->rest_until_ms = 0;

	for (struct feed *feed = observer->feeds; feed; feed = feed->next) {
		if (feed->display.fd < 0 && (!feed->problem || (thorough && is_news(feed))))
			feed_open(observer, feed);
		if (feed->display.fd >= 0)
			feed_look(feed, thorough);
		dark |= feed->dark;
	}

	if (dark && observer->closed_ms && now_ms() - observer->closed_ms < LEAVING_MS)
		rest(observer);
}

/* Begins to follow a connector, unless it is followed already. */
const struct feed *observer_feed(struct observer *observer, const char *connector)
{
	struct feed *feed;

	for (feed = observer->feeds; feed; feed = feed->next) {
		if (!strcmp(feed->wanted ?: "", connector ?: ""))
			return feed;
	}

	feed = checked(calloc(1, sizeof(*feed)));
	feed->wanted = connector ? format("%s", connector) : NULL;
	feed->display.fd = -1;
	feed->next = observer->feeds;
	observer->feeds = feed;

	return feed;
}

void observer_init(struct observer *observer)
{
	*observer = (struct observer){ .inotify = inotify_init1(IN_CLOEXEC | IN_NONBLOCK) };
}

void observer_free(struct observer *observer)
{
	while (observer->feeds) {
		struct feed *feed = observer->feeds;

		observer->feeds = feed->next;
		display_close(&feed->display);
		free(feed->wanted);
		free(feed->problem);
		free(feed->cards);
		free(feed);
	}
	close(observer->inotify);
}
