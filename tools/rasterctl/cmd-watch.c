// SPDX-License-Identifier: GPL-2.0-only
/*
 * watch: mode memory. DRM sends no event for a mode change, so the mode is read
 * at every change of lock, and four times a second for changes that keep lock.
 * Everything else arrives as an event.
 */

#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "commands.h"
#include "display.h"
#include "memory.h"
#include "report.h"
#include "store.h"

#define TICK_MS		250
/* What is dear or rare is done only on every eighth tick. */
#define SLOW_TICKS	8

enum { SIGNALS, FILES, FIRST_CHIP };

/**
 * struct watcher - what watch knows
 * @options: the command line
 * @chips: the chips, all open, or none
 * @memory: the last profiles that could be read
 * @display: the output whose mode counts
 * @mode: the last mode that it had
 * @showing: whether it had a picture at the last look
 * @inotify: follows /dev and the profiles' directory
 * @dev_watch: its watch on /dev
 * @profile_watch: that on the profiles, or -1 while there is no such directory
 * @rescan: the chips may have changed
 * @reread: so may the profiles
 * @apply: the chips do not have their settings yet
 * @problems: the last complaint about each thing, which is not repeated
 */
struct watcher {
	const struct options *options;
	struct chips *chips;
	struct memory memory;
	struct display display;
	struct mode mode;
	bool showing;
	int inotify;
	int dev_watch;
	int profile_watch;
	bool rescan;
	bool reread;
	bool apply;
	struct {
		char *chips, *display, *profile, *apply;
	} problems;
};

/* Logs the last failure if @status is one and it is news. Returns @status. */
static int complain(char **last, int status)
{
	if (status && (!*last || strcmp(*last, last_failure())))
		report_event("problem", json_object(), "%s", last_failure());

	free(*last);
	*last = status ? format("%s", last_failure()) : NULL;

	return status;
}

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

static int rescan(struct watcher *watcher)
{
	struct chips *chips = watcher->chips;
	int ret;

	chips_free(chips);
	ret = chips_open_selected(chips, watcher->options->devices);
	for_each_chip(chips, chip)
		ret = ret ?: chip_subscribe(chip, true);
	if (ret)
		chips_free(chips);

	for_each_chip(chips, chip) {
		report_event("chip", json_pack("{ss}", "chip", chip->name), "following %s",
			     chip->name);
		for_each_control(chip, control)
			log_status(control);
	}

	watcher->rescan = false;
	watcher->reread = true;

	return ret;
}

static void reread(struct watcher *watcher)
{
	struct memory memory;

	watcher->reread = false;
	watcher->apply = true;

	if (complain(&watcher->problems.profile,
		     memory_read(&memory, watcher->chips, watcher->options->profile)))
		return;

	memory_free(&watcher->memory);
	watcher->memory = memory;
}

static void watch_profiles(struct watcher *watcher)
{
	char *path = format("%s", watcher->options->profile ?: PROFILE_DIR "/any");

	watcher->profile_watch = inotify_add_watch(watcher->inotify, dirname(path),
						   IN_CLOSE_WRITE | IN_MOVED_TO | IN_DELETE |
						   IN_MASK_ADD);
	watcher->reread |= watcher->profile_watch >= 0;
	free(path);
}

static void open_display(struct watcher *watcher)
{
	display_close(&watcher->display);
	complain(&watcher->problems.display,
		 display_open(&watcher->display, watcher->options->connector));
}

static void check_mode(struct watcher *watcher, bool thorough)
{
	struct display *display = &watcher->display;
	char name[MODE_NAME_SIZE];
	struct mode mode;
	bool showing;

	if (display->fd < 0 && thorough)
		open_display(watcher);
	if (display->fd < 0)
		return;

	if (thorough || !watcher->showing)
		display_find_crtc(display);
	showing = display_mode(display, &mode);

	/* A program has left. The console comes back only once nobody has the card open. */
	if (watcher->showing && !showing) {
		open_display(watcher);
		showing = display->fd >= 0 && display_mode(display, &mode);
	}
	watcher->showing = showing;

	if (!mode.width || !mode_compare(&mode, &watcher->mode))
		return;

	watcher->mode = mode;
	watcher->apply = true;
	mode_name(&mode, name);
	report_event("mode", json_pack("{ss ss}", "connector", display->name, "mode", name),
		     "%s is at %s", display->name, name);
}

static void apply(struct watcher *watcher)
{
	struct chips *chips = watcher->chips;
	char buf[MODE_NAME_SIZE];
	const char *name = NULL;
	int ret = 0;

	watcher->apply = false;
	if (!chips->count || memory_is_empty(&watcher->memory))
		return;

	/* A failure puts the chips back to these values. */
	for_each_chip(chips, chip) {
		const struct profile *profile = watcher->memory.profiles[chip->kind];

		ret = ret ?: chip_refresh(chip);
		if (profile && profile_find(profile, chip->kind, &watcher->mode))
			name = mode_name(&watcher->mode, buf);
	}

	ret = ret ?: memory_stage(&watcher->memory, chips, &watcher->mode, false) ?:
	      chips_commit(chips);
	watcher->apply = complain(&watcher->problems.apply, ret);
	if (!ret)
		report_event("applied", json_pack("{ss?}", "mode", name),
			     "applied the settings for %s", name ?: "any mode");
}

static bool is_ours(const struct watcher *watcher, const char *file)
{
	const char *given = watcher->options->profile;

	if (given)
		return !strcmp(file, strrchr(given, '/') ? strrchr(given, '/') + 1 : given);

	for_each_chip(watcher->chips, chip) {
		size_t len = strlen(chip->monitor);

		if (!strncmp(file, chip->monitor, len) && !strcmp(file + len, ".ini"))
			return true;
	}

	return false;
}

/* Other nodes come and go too; a rescan for those would undo unsaved changes. */
static bool chips_changed(const struct watcher *watcher)
{
	struct chips now;
	bool changed;

	chips_select(&now, watcher->options->devices);
	changed = now.count != watcher->chips->count;
	chips_free(&now);

	return changed;
}

static void read_file_events(struct watcher *watcher)
{
	union {
		struct inotify_event event;
		char bytes[4096];
	} buf;
	ssize_t len = read(watcher->inotify, &buf, sizeof(buf));

	for (ssize_t at = 0; at < len;) {
		const struct inotify_event *event = (const void *)(buf.bytes + at);
		const char *name = event->len ? event->name : "";

		if (event->mask & IN_Q_OVERFLOW)
			watcher->rescan = true;
		else if (event->wd == watcher->profile_watch && event->mask & IN_IGNORED)
			watcher->profile_watch = -1;
		else if (event->wd == watcher->profile_watch && is_ours(watcher, name))
			watcher->reread = true;
		else if (event->wd == watcher->dev_watch && !strncmp(name, "v4l-subdev", 10))
			watcher->rescan |= chips_changed(watcher);

		at += sizeof(*event) + event->len;
	}
}

/* Waits for one thing to happen. Returns 1 for an event, 0 for a tick and -1 to stop. */
static int wait_for_news(struct watcher *watcher, int signals)
{
	struct pollfd fds[FIRST_CHIP + NUM_KINDS] = {
		[SIGNALS] = { signals, POLLIN },
		[FILES] = { watcher->inotify, POLLIN },
	};
	struct chips *chips = watcher->chips;
	const struct control *control;

	for (unsigned int i = 0; i < chips->count; i++)
		fds[FIRST_CHIP + i] = (struct pollfd){ chips->list[i].fd, POLLPRI };

	if (poll(fds, FIRST_CHIP + chips->count, TICK_MS) <= 0)
		return 0;
	if (fds[SIGNALS].revents)
		return -1;
	if (fds[FILES].revents)
		read_file_events(watcher);

	for (unsigned int i = 0; i < chips->count; i++) {
		while ((control = chip_next_event(&chips->list[i])))
			log_status(control);
		watcher->rescan |= fds[FIRST_CHIP + i].revents & (POLLERR | POLLHUP);
	}

	return 1;
}

static void run(struct watcher *watcher)
{
	int signals = open_signals(), news = 1;

	for (unsigned int tick = 0; news >= 0; tick++) {
		bool thorough = news || !(tick % SLOW_TICKS);

		if (watcher->rescan)
			complain(&watcher->problems.chips, rescan(watcher));
		if (watcher->profile_watch < 0 && thorough)
			watch_profiles(watcher);
		if (watcher->reread)
			reread(watcher);
		check_mode(watcher, thorough);
		if (watcher->apply)
			apply(watcher);

		news = wait_for_news(watcher, signals);
	}
}

int cmd_watch(const struct options *options, struct chips *chips)
{
	struct watcher watcher = {
		.options = options, .chips = chips, .display.fd = -1, .profile_watch = -1,
		.inotify = inotify_init1(IN_CLOEXEC), .rescan = true,
	};

	/* Chips and profiles may turn up later, but these two faults will not pass. */
	if (!chips_select(chips, options->devices) && chips_unambiguous(chips))
		return MISUSED;
	if (options->profile && memory_read(&watcher.memory, chips, options->profile))
		return FAILED;

	/* udev sets a node's permissions after it has appeared. */
	watcher.dev_watch = inotify_add_watch(watcher.inotify, "/dev", IN_CREATE | IN_ATTRIB);
	if (watcher.dev_watch < 0)
		return fail("cannot watch /dev: %m");

	run(&watcher);
	memory_free(&watcher.memory);
	display_close(&watcher.display);

	return 0;
}
