/* SPDX-License-Identifier: GPL-2.0-only */
/* Reports a command's results and errors to the user, as text or as one JSON object. */

#ifndef RASTERCTL_REPORT_H
#define RASTERCTL_REPORT_H

#include <jansson.h>
#include <stdbool.h>
#include <time.h>

#include "base/macros.h"

/* The values that functions return on failure. They are also the program's exit statuses. */
#define FAILED		1
#define BAD_USAGE	2

#define TIME_STAMP_SIZE	32

void report_begin(bool json);
int report_end(int status);

/*
 * These store an error message without printing it, and return FAILED and BAD_USAGE respectively.
 * last_failure() returns the stored message, and report_end() prints it.
 */
__printf(1, 2) int fail(const char *fmt, ...);
__printf(1, 2) int fail_usage(const char *fmt, ...);
const char *last_failure(void);

/* Prints text on standard output. Does nothing with --json. */
__printf(1, 2) void report_text(const char *fmt, ...);
/* Prints a note on standard error. With --json, appends it to the array "notes" instead. */
__printf(1, 2) void report_note(const char *fmt, ...);

/* These add to the JSON output, and take over the caller's reference to the JSON value. */
void report_set(const char *key, json_t *value);
void report_append(const char *key, json_t *value);
__printf(3, 4) void report_event(const char *event, json_t *details, const char *fmt, ...);

json_t *json_text(const char *text);
const char *format_time_stamp(time_t when, char stamp[TIME_STAMP_SIZE]);

#endif
