// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waits for events from the chips, the files and the display, and passes them to each monitor.
 *
 * DRM sends no event for a mode change. The modes are therefore read whenever a KB2512 gains or
 * loses sync lock, and four times a second for changes that keep the lock. Everything else arrives
 * as an event.
 */

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "settings/file-events.h"
#include "settings/watch-loop.h"

#define TICK_MS		250
/* Checks that are expensive or rarely needed run only on every eighth tick. */
#define SLOW_TICKS	8

/* Indices into watcher.fds */
enum { FD_TERMINATION, FD_FILES, FD_DRM_CARDS, FD_FIRST_CHIP };

#define FDS_PER_WATCH	(1 + NUM_STATUS_FDS)

enum wakeup { WAKEUP_EVENT, WAKEUP_TICK, WAKEUP_STOP };

/**
 * struct watcher - the state of the event loop
 * @devices: the monitors that the user has named, ended by NULL
 * @file: the profile that the user has named, or NULL
 * @connector: the connector that the user has named, or NULL
 * @chips: the chips that the last scan found; each is open, unless opening it failed
 * @watches: one for each monitor that has been seen since the start
 * @count: the number of @watches
 * @observer: tracks the video modes of the monitors' connectors
 * @events: reports changes to /dev, the profiles and the state files
 * @fds: the array for poll(): the fixed entries, then every chip, then for every watch its
 *	signal_fd and its status files
 * @changes: DEVICE_NODES_CHANGED and MONITOR_FILES_CHANGED, for the next step to handle
 * @status_changed: a chip has reported a new status since the last step
 * @chips_problem: the last error message about the chips, so that it is logged only once
 * @display_problem: the last error message about the connectors, so that it is logged only
 *	once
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
	unsigned int changes;
	bool status_changed;
	char *chips_problem;
	char *display_problem;
};

/* Logs the value of a status control: a sync lock, or the X-ray protection. */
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

static struct monitor_watch *find_or_add_watch(struct watcher *watcher,
					       const struct chip_list *monitor)
{
	for (size_t i = 0; i < watcher->count; i++) {
		if (!strcmp(watcher->watches[i].engine.monitor_name, monitor->list->monitor_name))
			return &watcher->watches[i];
	}

	watcher->watches = check_alloc(reallocarray(watcher->watches, watcher->count + 1,
						    sizeof(*watcher->watches)));
	monitor_watch_init(&watcher->watches[watcher->count], monitor, watcher->file,
			   watcher->connector);

	return &watcher->watches[watcher->count++];
}

/* Opens @chip and subscribes to its status. Logs the chip and its status unless @already_logged. */
static int open_chip(struct chip *chip, bool already_logged)
{
	if (chip_open(chip) || chip_subscribe(chip, true)) {
		chip_close(chip);
		return FAILED;
	}

	chip_mark_watched(chip);
	if (already_logged)
		return 0;

	report_event("chip", json_pack("{ss}", "chip", chip->name), "following %s", chip->name);
	for_each_control(chip, control)
		log_status(control);

	return 0;
}

/* Opens the chips of @monitor, and hands them to its watch. @data is the struct watcher. */
static int attach_monitor(struct chip_list *monitor, void *data)
{
	struct monitor_watch *watch = find_or_add_watch(data, monitor);
	int ret = 0;

	for_each_chip(monitor, chip) {
		struct watched_chip *watched = &watch->watched[chip->kind];
		bool already_logged = watched->open && watched->binding == chip_binding_id(chip);

		watched->open = !open_chip(chip, already_logged);
		if (!watched->open)
			ret = FAILED;
	}
	monitor_watch_attach(watch, *monitor);

	return ret;
}

/*
 * Scans for chips again. If a monitor that the user has named is missing, this attaches the others
 * before it fails.
 */
static int rescan_chips(struct watcher *watcher)
{
	int select_ret, ret;

	for (size_t i = 0; i < watcher->count; i++)
		monitor_watch_attach(&watcher->watches[i], (struct chip_list){ });
	chips_free(watcher->chips);

	select_ret = chips_select(watcher->chips, watcher->devices);
	ret = chips_run_per_monitor(watcher->chips, false, attach_monitor, watcher);
	if (ret)
		return ret;

	return select_ret;
}

/* Looks up a monitor's profile and connector again, and starts to watch them. */
static void refresh_monitor_files(struct watcher *watcher, struct monitor_watch *watch)
{
	struct engine *engine = &watch->engine;
	struct monitor_files files;

	monitor_files_find(engine->monitor_name, &files);
	if (strcmp(files.profile, engine->own_files.profile))
		watch->files_changed = true;
	monitor_files_free(&engine->own_files);
	engine->own_files = files;

	watch->observed = observer_add_connector(&watcher->observer, engine_connector(engine));
	file_events_add_profile(&watcher->events, watch);
}

/* Fails if any monitor's connector cannot be opened, with each different reason in the message. */
static int check_connectors(const struct watcher *watcher)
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

/* Handles what has changed, for every monitor. A @slow_tick adds the slow checks and retries. */
static void handle_changes(struct watcher *watcher, enum wakeup wakeup, bool slow_tick)
{
	if (watcher->changes & DEVICE_NODES_CHANGED)
		log_failure_once(&watcher->chips_problem, rescan_chips(watcher));
	for (size_t i = 0; i < watcher->count && watcher->changes; i++)
		refresh_monitor_files(watcher, &watcher->watches[i]);
	watcher->changes = 0;

	observer_update(&watcher->observer, slow_tick || wakeup == WAKEUP_EVENT);
	log_failure_once(&watcher->display_problem, check_connectors(watcher));

	/* A file's event is no reason to retry, since each retry writes the state file. */
	for (size_t i = 0; i < watcher->count; i++)
		monitor_watch_step(&watcher->watches[i], slow_tick || watcher->status_changed);
	watcher->status_changed = false;

	/* This comes last, since a new signal's settings must be there before its picture. */
	for (size_t i = 0; i < watcher->count; i++) {
		struct monitor_watch *watch = &watcher->watches[i];

		status_events_log(&watch->status, &watch->engine.chips,
				  engine_connector(&watch->engine));
	}
}

/*
 * Waits for up to one tick. Logs the chips' status events, and notes the others for the next step.
 */
static enum wakeup wait_for_events(struct watcher *watcher, int termination_fd)
{
	struct chip_list *chips = watcher->chips;
	size_t count = FD_FIRST_CHIP + chips->count + watcher->count * FDS_PER_WATCH;
	struct pollfd *fds = check_alloc(reallocarray(watcher->fds, count, sizeof(*fds)));
	struct pollfd *chip_fds = &fds[FD_FIRST_CHIP];
	struct pollfd *watch_fds = &chip_fds[chips->count];
	const struct control *control;

	watcher->fds = fds;
	for (size_t i = 0; i < watcher->count; i++) {
		const struct monitor_watch *watch = &watcher->watches[i];

		watch_fds[i * FDS_PER_WATCH] = watch->signal_fd;
		memcpy(&watch_fds[i * FDS_PER_WATCH + 1], watch->status.fds,
		       sizeof(watch->status.fds));
	}
	fds[FD_TERMINATION] = (struct pollfd){ termination_fd, POLLIN };
	fds[FD_FILES] = (struct pollfd){ watcher->events.inotify, POLLIN };
	fds[FD_DRM_CARDS] = (struct pollfd){ watcher->observer.inotify, POLLIN };
	for (unsigned int i = 0; i < chips->count; i++)
		chip_fds[i] = (struct pollfd){ chips->list[i].fd, POLLPRI };

	if (poll(fds, count, TICK_MS) <= 0)
		return WAKEUP_TICK;
	if (fds[FD_TERMINATION].revents)
		return WAKEUP_STOP;
	if (fds[FD_FILES].revents)
		watcher->changes |= file_events_read(&watcher->events, watcher->watches,
						     watcher->count);

	for (unsigned int i = 0; i < chips->count; i++) {
		while (chip_fds[i].revents && (control = chip_next_event(&chips->list[i])))
			log_status(control);
		watcher->status_changed |= chip_fds[i].revents;
		if (chip_fds[i].revents & (POLLERR | POLLHUP))
			watcher->changes |= DEVICE_NODES_CHANGED;
	}

	for (size_t i = 0; i < watcher->count; i++) {
		struct monitor_watch *watch = &watcher->watches[i];

		watch->signal_fd = watch_fds[i * FDS_PER_WATCH];
		watch->signal_changed |= sysfs_handle_poll(&watch->signal_fd);
		memcpy(watch->status.fds, &watch_fds[i * FDS_PER_WATCH + 1],
		       sizeof(watch->status.fds));
	}

	return WAKEUP_EVENT;
}

int watch_loop_run(struct chip_list *chips, const char * const *devices, const char *file,
		   const char *connector)
{
	struct watcher watcher = {
		devices, file, connector, chips, .changes = DEVICE_NODES_CHANGED,
	};
	int termination_fd = open_termination_signalfd();
	enum wakeup wakeup = WAKEUP_EVENT;

	if (file_events_init(&watcher.events))
		return FAILED;
	observer_init(&watcher.observer);

	for (unsigned int tick = 0; wakeup != WAKEUP_STOP; tick++) {
		handle_changes(&watcher, wakeup, tick % SLOW_TICKS == 0);
		wakeup = wait_for_events(&watcher, termination_fd);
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
