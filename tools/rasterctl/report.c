// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "report.h"

#define MESSAGE_SIZE	4608

#define FORMAT_MESSAGE(buf, fmt) do {			\
	va_list args;					\
							\
	va_start(args, fmt);				\
	vsnprintf(buf, MESSAGE_SIZE, fmt, args);	\
	va_end(args);					\
} while (0)

/* NULL without --json */
static json_t *report;
static bool streamed;
static char failure[MESSAGE_SIZE];

void report_begin(bool json)
{
	if (json)
		report = checked(json_object());
}

/* Messages quote files, which may hold anything. */
static void make_printable(char *text)
{
	for (; *text; text++) {
		if ((unsigned char)*text < ' ' || *text == 0x7f)
			*text = '?';
	}
}

/* The caller may wrap the last failure, so @fmt's arguments can point into it. */
int fail(const char *fmt, ...)
{
	char message[MESSAGE_SIZE];

	FORMAT_MESSAGE(message, fmt);
	make_printable(message);
	memcpy(failure, message, strlen(message) + 1);

	return FAILED;
}

int misuse(const char *fmt, ...)
{
	FORMAT_MESSAGE(failure, fmt);
	make_printable(failure);

	return MISUSED;
}

const char *last_failure(void)
{
	return failure;
}

void say(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	if (!report)
		vprintf(fmt, args);
	va_end(args);
}

void note(const char *fmt, ...)
{
	char message[MESSAGE_SIZE];

	FORMAT_MESSAGE(message, fmt);
	if (report) {
		report_append("notes", json_text(message));
	} else {
		fflush(stdout);
		warnx("%s", message);
	}
}

/* A JSON string or null, even from text that is not UTF-8 */
json_t *json_text(const char *text)
{
	json_t *string = text ? json_string(text) : json_null();
	char *ascii;

	if (string)
		return string;

	ascii = format("%s", text);
	for (char *c = ascii; *c; c++) {
		if (*c & 0x80)
			*c = '?';
	}
	string = json_string(ascii);
	free(ascii);

	return string;
}

void report_set(const char *key, json_t *value)
{
	if (report)
		json_object_set(report, key, value);
	json_decref(value);
}

void report_append(const char *key, json_t *value)
{
	if (report && !json_object_get(report, key))
		report_set(key, json_array());
	if (report)
		json_array_append(json_object_get(report, key), value);
	json_decref(value);
}

/* One line of a command that keeps running, in place of the one object */
void report_event(const char *event, json_t *details, const char *fmt, ...)
{
	char message[MESSAGE_SIZE], stamp[32];
	time_t now = time(NULL);

	FORMAT_MESSAGE(message, fmt);
	strftime(stamp, sizeof(stamp), "%Y-%m-%dT%H:%M:%S%z", localtime(&now));
	streamed = true;

	if (report) {
		json_t *line = json_pack("{ss ss so}", "time", stamp, "event", event, "message",
					 json_text(message));

		json_object_update(line, details);
		json_dumpf(line, stdout, 0);
		putchar('\n');
		json_decref(line);
	} else {
		printf("%s %s\n", stamp, message);
	}

	json_decref(details);
	fflush(stdout);
}

/* Shows the failure, if @status is one, and returns the exit status. */
int report_end(int status)
{
	if (status) {
		fflush(stdout);
		warnx("%s", failure);
		report_set("error", json_text(failure));
	}

	if (report && (status || !streamed)) {
		json_dumpf(report, stdout,
			   (streamed ? 0 : JSON_INDENT(2)) | JSON_REAL_PRECISION(8));
		putchar('\n');
	}
	json_decref(report);

	if (fflush(stdout) || ferror(stdout)) {
		warn("cannot write the output");
		return FAILED;
	}

	return status;
}
