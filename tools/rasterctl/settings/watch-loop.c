// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM sends no event for a mode change, so the modes are read at every change of lock,
 * and four times a second for changes that keep lock. Everything else arrives as an event.
 */

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/report.h"
#include "settings/file-events.h"
#include "settings/watch-loop.h"

#define TICK_MS		250
/* What is dear or rare is done only on every eighth tick. */
#define SLOW_TICKS	8

enum { SIGNALS, FILES, CARDS, FIRST_CHIP };

/**
 * struct watcher - what watch knows
 * @devices: the user's choice of monitors
 * @file: that of a profile, or NULL
 * @connector: that of a connector, or NULL
 * @chips: those that are there; open, unless that failed
 * @watches: one for each monitor that has ever been there
 * @count: how many
 * @observer: follows their connectors
 * @events: follows /dev and their profiles
 * @fds: for poll(), with room for every chip, and then for every watch's signal
 * @news: NEW_ flags
 * @chips_problem: the last complaint about the chips, which is not repeated
 * @display_problem: likewise
 */
struct watcher {
	const char * const *devices;
	const char *file;
	const char *connector;
	struct chip_list *chips;
	struct monitor_watch *watches;
	size_t count;
	struct display_observer observer;
	struct file_events events;
	struct pollfd *fds;
	unsigned int news;
	char *chips_problem;
	char *display_problem;
};

static void log_status(const struct control *control)
{
	const char *name = control->range.name;
	const char *text = control->val ? "locked" : "lost";

	if (!control_is_status(control) || control->val == UNSET)
		return;
	if (control->id == V4L2_CID_KB2512_XRAY)
		text = control->val ? "TRIPPED" : "clear";

	report_event(name, json_pack("{ss sb}", "chip", control->chip->name, "value", control->val),
		     "%s: %s %s", control->chip->name, name, text);
}

static struct monitor_watch *find_watch(struct watcher *watcher, const struct chip_list *monitor)
{
	for (size_t i = 0; i < watcher->count; i++) {
		if (!strcmp(watcher->watches[i].context.monitor_name, monitor->list->monitor_name))
			return &watcher->watches[i];
	}

	watcher->watches = check_alloc(reallocarray(watcher->watches, watcher->count + 1,
						    sizeof(*watcher->watches)));
	monitor_watch_init(&watcher->watches[watcher->count], monitor, watcher->file,
			   watcher->connector);

	return &watcher->watches[watcher->count++];
}

static int open_chip(struct chip *chip, bool known)
{
	if (chip_open(chip) || chip_subscribe(chip, true)) {
		chip_close(chip);
		return FAILED;
	}

	if (known)
		return 0;

	report_event("chip", json_pack("{ss}", "chip", chip->name), "following %s", chip->name);
	for_each_control(chip, control)
		log_status(control);

	return 0;
}

static int attach(struct chip_list *monitor, void *data)
{
	struct monitor_watch *watch = find_watch(data, monitor);
	int ret = 0;

	for_each_chip(monitor, chip) {
		struct watched_chip *watched = &watch->watched[chip->kind];
		bool known = watched->open && watched->binding == chip_binding_id(chip);

		watched->open = !open_chip(chip, known);
		if (!watched->open)
			ret = FAILED;
	}
	monitor_watch_attach(watch, *monitor);

	return ret;
}

/* A monitor that was asked for and is missing must not keep the others from being served. */
static int rescan(struct watcher *watcher)
{
	int ret;

	for (size_t i = 0; i < watcher->count; i++)
		monitor_watch_attach(&watcher->watches[i], (struct chip_list){ });
	chips_free(watcher->chips);

	ret = chips_select(watcher->chips, watcher->devices);

	return chips_run_per_monitor(watcher->chips, false, attach, watcher) ?: ret;
}

static void look_up(struct watcher *watcher, struct monitor_watch *watch)
{
	struct monitor_context *context = &watch->context;
	struct monitor_files own;

	monitor_files_find(context->monitor_name, &own);
	watch->profile_changed |= strcmp(own.profile, context->own_files.profile);
	monitor_files_free(&context->own_files);
	context->own_files = own;

	watch->observed = observer_add_connector(&watcher->observer, context_connector(context));
	file_events_add_profile(&watcher->events, watch);
}

static int display_problems(const struct watcher *watcher)
{
	char *problems = NULL;
	int ret;

	for (size_t i = 0; i < watcher->count; i++) {
		const char *problem = watcher->watches[i].observed->problem;

		if (problem && !(problems && strstr(problems, problem)))
			str_append(&problems, "; ", problem);
	}

	ret = problems ? fail("%s", problems) : 0;
	free(problems);

	return ret;
}

static void step(struct watcher *watcher, bool slow_tick, bool event)
{
	if (watcher->news & DEVICE_NODES_CHANGED)
		log_failure_once(&watcher->chips_problem, rescan(watcher));
	for (size_t i = 0; i < watcher->count && watcher->news; i++)
		look_up(watcher, &watcher->watches[i]);
	watcher->news = 0;

	observer_update(&watcher->observer, slow_tick || event);
	log_failure_once(&watcher->display_problem, display_problems(watcher));

	for (size_t i = 0; i < watcher->count; i++)
		monitor_watch_step(&watcher->watches[i], slow_tick || event);
}

/* Waits for something to happen. Returns 1 for an event, 0 for a tick and -1 to stop. */
static int wait_for_news(struct watcher *watcher, int signals)
{
	struct chip_list *chips = watcher->chips;
	size_t count = FIRST_CHIP + chips->count + watcher->count * CHASSIS_NUM_POLL_FDS;
	struct pollfd *fds = check_alloc(reallocarray(watcher->fds, count, sizeof(*fds)));
	struct pollfd (*signal_fds)[CHASSIS_NUM_POLL_FDS] = (void *)&fds[FIRST_CHIP + chips->count];
	const struct control *control;

	watcher->fds = fds;
	for (size_t i = 0; i < watcher->count; i++)
		memcpy(signal_fds[i], watcher->watches[i].signal_fds, sizeof(*signal_fds));
	fds[SIGNALS] = (struct pollfd){ signals, POLLIN };
	fds[FILES] = (struct pollfd){ watcher->events.inotify, POLLIN };
	fds[CARDS] = (struct pollfd){ watcher->observer.inotify, POLLIN };
	for (unsigned int i = 0; i < chips->count; i++)
		fds[FIRST_CHIP + i] = (struct pollfd){ chips->list[i].fd, POLLPRI };

	if (poll(fds, count, TICK_MS) <= 0)
		return 0;
	if (fds[SIGNALS].revents)
		return -1;
	if (fds[FILES].revents)
		watcher->news |= file_events_read(&watcher->events, watcher->watches,
						  watcher->count);

	for (unsigned int i = 0; i < chips->count; i++) {
		while (fds[FIRST_CHIP + i].revents && (control = chip_next_event(&chips->list[i])))
			log_status(control);
		if (fds[FIRST_CHIP + i].revents & (POLLERR | POLLHUP))
			watcher->news |= DEVICE_NODES_CHANGED;
	}

	for (size_t i = 0; i < watcher->count; i++) {
		struct monitor_watch *watch = &watcher->watches[i];

		memcpy(watch->signal_fds, signal_fds[i], sizeof(*signal_fds));
		watch->signal_changed |= chassis_take_events(watch->signal_fds);
	}

	return 1;
}

int watch_loop_run(struct chip_list *chips, const char * const *devices, const char *file,
		   const char *connector)
{
	struct watcher watcher = { devices, file, connector, chips, .news = DEVICE_NODES_CHANGED };
	int signals = open_termination_signalfd(), news = 1;

	if (file_events_init(&watcher.events))
		return FAILED;
	observer_init(&watcher.observer);

	for (unsigned int tick = 0; news >= 0; tick++) {
		step(&watcher, !(tick % SLOW_TICKS), news);
		news = wait_for_news(&watcher, signals);
	}

	for (size_t i = 0; i < watcher.count; i++)
		monitor_watch_free(&watcher.watches[i]);
	free(watcher.watches);
	free(watcher.fds);
	free(watcher.chips_problem);
	free(watcher.display_problem);
	observer_free(&watcher.observer);

	return 0;
}
