/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for poll() loops: termination signals, inotify events and a clock for deadlines. */

#ifndef RASTERCTL_EVENTS_H
#define RASTERCTL_EVENTS_H

#include <sys/inotify.h>
#include <sys/types.h>
#include <time.h>

/**
 * struct inotify_reader - hands out the events of a non-blocking inotify descriptor one by one
 * @fd: the descriptor; the other members start out zero
 * @size: the number of bytes in @buf
 * @offset: where the next event starts in @buf
 * @buf: the events that the last read() returned
 */
struct inotify_reader {
	int fd;
	ssize_t size;
	ssize_t offset;
	union {
		struct inotify_event event;
		char bytes[4096];
	} buf;
};

const struct inotify_event *inotify_next_event(struct inotify_reader *reader);

/*
 * Blocks the signals that would end the program, and returns a descriptor that becomes readable
 * when one arrives. This lets the program clean up before it exits.
 */
int open_termination_signalfd(void);

static inline long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

#endif
