// SPDX-License-Identifier: GPL-2.0-only

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/report.h"
#include "settings/file-events.h"
#include "settings/state-text.h"

#define CHANGES		(IN_CLOSE_WRITE | IN_MOVE | IN_CREATE | IN_DELETE | IN_ATTRIB | IN_MASK_ADD)
/* Not the coming and going of a lock, which a retry causes and which would cause a retry */
#define REPLACEMENTS	(IN_MOVED_TO | IN_MASK_ADD)

static int watch_parent(struct file_events *events, const char *path, uint32_t mask)
{
	char *copy = xasprintf("%s", path);
	int watch = inotify_add_watch(events->inotify, dirname(copy), mask);

	free(copy);

	return watch;
}

int file_events_init(struct file_events *events)
{
	*events = (struct file_events){ inotify_init1(IN_CLOEXEC | IN_NONBLOCK) };

	/* udev sets a node's permissions after it has appeared. */
	events->dev_wd = inotify_add_watch(events->inotify, "/dev", IN_CREATE | IN_ATTRIB);
	if (events->dev_wd < 0)
		return fail("cannot watch /dev: %m");

	/* The first command that writes there may have to make either directory. */
	watch_parent(events, PROFILE_DIR, IN_CREATE | IN_MOVED_TO | IN_MASK_ADD);
	watch_parent(events, STATE_DIR, IN_CREATE | IN_MOVED_TO | IN_MASK_ADD);
	events->profile_dir_wd = inotify_add_watch(events->inotify, PROFILE_DIR, CHANGES);
	events->state_dir_wd = inotify_add_watch(events->inotify, STATE_DIR, REPLACEMENTS);

	return 0;
}

/* A save replaces the file that a link leads to, so that directory counts too. */
void file_events_add_profile(struct file_events *events, const struct monitor_watch *watch)
{
	char *target = realpath(context_profile_path(&watch->context), NULL);

	watch_parent(events, context_profile_path(&watch->context), CHANGES);
	if (target)
		watch_parent(events, target, CHANGES);
	free(target);
}

static bool has_name(const char *path, const char *name)
{
	const char *slash = path ? strrchr(path, '/') : NULL;

	return path && !strcmp(slash ? slash + 1 : path, name);
}

static bool ends_with(const char *name, const char *end)
{
	return strlen(name) >= strlen(end) && !strcmp(name + strlen(name) - strlen(end), end);
}

static void tell_watch(const struct inotify_event *event, struct monitor_watch *watch)
{
	const char *path = context_profile_path(&watch->context);
	char *target = realpath(path, NULL);
	bool ours = has_name(path, event->name) || has_name(target, event->name);
	struct stat info;

	free(target);

	/* A new file is still being written, but anything else, such as a link, is complete. */
	if (event->mask & IN_CREATE && (lstat(path, &info) || S_ISREG(info.st_mode) ||
					!has_name(path, event->name)))
		return;

	watch->profile_changed |= ours;
}

/* Keeps a @watch on a directory that may come and go. Returns whether it has just come. */
static bool keep_watching(const struct file_events *events, const struct inotify_event *event,
			  int *watch, const char *dir, uint32_t mask)
{
	if (*watch >= 0 && !(event->wd == *watch && event->mask & IN_IGNORED))
		return false;

	*watch = inotify_add_watch(events->inotify, dir, mask);

	return *watch >= 0;
}

static unsigned int take_event(struct file_events *events, const struct inotify_event *event,
			       struct monitor_watch *watches, size_t count)
{
	const char *name = event->len ? event->name : "";
	bool lost = event->mask & IN_Q_OVERFLOW, new_state;

	if (event->wd == events->dev_wd)
		return strncmp(name, "v4l-subdev", 10) ? 0 : DEVICE_NODES_CHANGED;

	lost |= keep_watching(events, event, &events->profile_dir_wd, PROFILE_DIR, CHANGES);
	new_state = keep_watching(events, event, &events->state_dir_wd, STATE_DIR, REPLACEMENTS);

	for (size_t i = 0; i < count; i++) {
		watches[i].profile_changed |= lost;
		watches[i].state_changed |= new_state || ends_with(name, STATE_SUFFIX);
		if (event->len)
			tell_watch(event, &watches[i]);
	}

	if (lost)
		return DEVICE_NODES_CHANGED | MONITOR_FILES_CHANGED;

	return ends_with(name, ".ini") || ends_with(name, MONITOR_FILE_SUFFIX) ?
	       MONITOR_FILES_CHANGED : 0;
}

unsigned int file_events_read(struct file_events *events, struct monitor_watch *watches,
			      size_t count)
{
	struct inotify_reader reader = { .fd = events->inotify };
	const struct inotify_event *event;
	unsigned int news = 0;

	while ((event = inotify_next_event(&reader)))
		news |= take_event(events, event, watches, count);

	return news;
}
