// SPDX-License-Identifier: GPL-2.0-only
/* Turns termination signals and inotify events into input for a poll() loop. */

#include <err.h>
#include <signal.h>
#include <stddef.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/events.h"

int open_termination_signalfd(void)
{
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGQUIT);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (fd < 0)
		err(1, "signalfd");

	return fd;
}

/* Returns the next event, which is valid until the next call, or NULL if none is waiting. */
const struct inotify_event *inotify_next_event(struct inotify_reader *reader)
{
	const struct inotify_event *event;

	if (reader->offset >= reader->size) {
		reader->offset = 0;
		reader->size = read(reader->fd, &reader->buf, sizeof(reader->buf));
		if (reader->size <= 0)
			return NULL;
	}

	event = (const void *)(reader->buf.bytes + reader->offset);
	reader->offset += sizeof(*event) + event->len;

	return event;
}
