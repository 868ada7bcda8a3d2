// SPDX-License-Identifier: GPL-2.0-only
/* Turns inotify events into the flags that tell each monitor_watch what to read again. */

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

#define PROFILE_EVENTS	(IN_CLOSE_WRITE | IN_MOVE | IN_CREATE | IN_DELETE | IN_ATTRIB | IN_MASK_ADD)
/*
 * In STATE_DIR, watch only for files being replaced. Reading the state creates and deletes a lock
 * file there, and an event for that would have it read again.
 */
#define STATE_EVENTS	(IN_MOVED_TO | IN_MASK_ADD)

static int watch_parent_dir(struct file_events *events, const char *path, uint32_t mask)
{
	char *copy = xasprintf("%s", path);
	int wd = inotify_add_watch(events->inotify, dirname(copy), mask);

	free(copy);

	return wd;
}

int file_events_init(struct file_events *events)
{
	*events = (struct file_events){ inotify_init1(IN_CLOEXEC | IN_NONBLOCK) };

	/* udev sets a node's permissions after it has appeared. */
	events->dev_wd = inotify_add_watch(events->inotify, "/dev", IN_CREATE | IN_ATTRIB);
	if (events->dev_wd < 0)
		return fail("cannot watch /dev: %m");

	/* Neither directory need exist until a command writes there, so watch for its creation. */
	watch_parent_dir(events, PROFILE_DIR, IN_CREATE | IN_MOVED_TO | IN_MASK_ADD);
	watch_parent_dir(events, STATE_DIR, IN_CREATE | IN_MOVED_TO | IN_MASK_ADD);
	events->profile_dir_wd = inotify_add_watch(events->inotify, PROFILE_DIR, PROFILE_EVENTS);
	events->state_dir_wd = inotify_add_watch(events->inotify, STATE_DIR, STATE_EVENTS);

	return 0;
}

/*
 * Watches the directory of a monitor's profile. If the profile is a symbolic link, a save replaces
 * the link's target, so this watches the target's directory too.
 */
void file_events_add_profile(struct file_events *events, const struct monitor_watch *watch)
{
	char *target = realpath(engine_profile_path(&watch->engine), NULL);

	watch_parent_dir(events, engine_profile_path(&watch->engine), PROFILE_EVENTS);
	if (target)
		watch_parent_dir(events, target, PROFILE_EVENTS);
	free(target);
}

/* Returns whether the last component of @path, which may be NULL, is @name. */
static bool basename_equals(const char *path, const char *name)
{
	const char *slash;

	if (!path)
		return false;

	slash = strrchr(path, '/');

	return !strcmp(slash ? slash + 1 : path, name);
}

static bool ends_with(const char *name, const char *end)
{
	return strlen(name) >= strlen(end) && !strcmp(name + strlen(name) - strlen(end), end);
}

/* Sets @watch->files_changed if @event is about that monitor's profile. */
static void check_profile_event(const struct inotify_event *event, struct monitor_watch *watch)
{
	const char *path = engine_profile_path(&watch->engine);
	char *target = realpath(path, NULL);
	bool is_profile = basename_equals(path, event->name) ||
			  basename_equals(target, event->name);
	struct stat info;

	free(target);

	/*
	 * A regular file that has just been created is still being written, so wait for its
	 * IN_CLOSE_WRITE. Anything else, such as a link, is complete as soon as it exists.
	 */
	if (event->mask & IN_CREATE && (lstat(path, &info) || S_ISREG(info.st_mode) ||
					!basename_equals(path, event->name)))
		return;

	watch->files_changed |= is_profile;
}

/*
 * Tries to watch @dir again if it was missing, or if @event says that it has been removed. Updates
 * the watch descriptor @wd, and returns whether a new watch has begun.
 */
static bool renew_dir_watch(const struct file_events *events, const struct inotify_event *event,
			    int *wd, const char *dir, uint32_t mask)
{
	if (*wd >= 0 && !(event->wd == *wd && event->mask & IN_IGNORED))
		return false;

	*wd = inotify_add_watch(events->inotify, dir, mask);

	return *wd >= 0;
}

/* Flags the @watches that one event concerns. Returns flags as file_events_read() does. */
static unsigned int handle_event(struct file_events *events, const struct inotify_event *event,
				 struct monitor_watch *watches, size_t count)
{
	const char *name = event->len ? event->name : "";
	bool missed_events = event->mask & IN_Q_OVERFLOW, new_state_dir;

	if (event->wd == events->dev_wd)
		return !strncmp(name, "v4l-subdev", 10) ? DEVICE_NODES_CHANGED : 0;

	if (renew_dir_watch(events, event, &events->profile_dir_wd, PROFILE_DIR, PROFILE_EVENTS))
		missed_events = true;
	new_state_dir = renew_dir_watch(events, event, &events->state_dir_wd, STATE_DIR,
					STATE_EVENTS);

	for (size_t i = 0; i < count; i++) {
		watches[i].files_changed |= missed_events || new_state_dir ||
					    (event->wd == events->state_dir_wd &&
					     event->mask & IN_MOVED_TO);
		if (event->len)
			check_profile_event(event, &watches[i]);
	}

	if (missed_events)
		return DEVICE_NODES_CHANGED | MONITOR_FILES_CHANGED;

	if (ends_with(name, ".ini") || ends_with(name, MONITOR_FILE_SUFFIX))
		return MONITOR_FILES_CHANGED;

	return 0;
}

/*
 * Reads all pending events, and sets files_changed in the @watches that they concern. Returns a
 * mask of DEVICE_NODES_CHANGED and MONITOR_FILES_CHANGED.
 */
unsigned int file_events_read(struct file_events *events, struct monitor_watch *watches,
			      size_t count)
{
	struct inotify_reader reader = { .fd = events->inotify };
	const struct inotify_event *event;
	unsigned int changes = 0;

	while ((event = inotify_next_event(&reader)))
		changes |= handle_event(events, event, watches, count);

	return changes;
}
