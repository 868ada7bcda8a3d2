/* SPDX-License-Identifier: GPL-2.0-only */
/* What a command tells its user: as text, or as one JSON object. */

#ifndef RASTERCTL_REPORT_H
#define RASTERCTL_REPORT_H

#include <jansson.h>
#include <stdbool.h>

#include "base/macros.h"

/* What functions return on failure, and the exit status that each becomes */
#define FAILED		1
#define BAD_USAGE	2

void report_begin(bool json);
int report_end(int status);

/* These keep the message for the caller to show, and return their namesakes. */
__printf(1, 2) int fail(const char *fmt, ...);
__printf(1, 2) int fail_usage(const char *fmt, ...);
const char *last_failure(void);

/* Text for people; nothing with --json */
__printf(1, 2) void report_text(const char *fmt, ...);
/* A remark on standard error; with --json, in "notes" */
__printf(1, 2) void report_note(const char *fmt, ...);

/* These take the reference to the value. */
void report_set(const char *key, json_t *value);
void report_append(const char *key, json_t *value);
__printf(3, 4) void report_event(const char *event, json_t *details, const char *fmt, ...);

json_t *json_text(const char *text);

#endif
