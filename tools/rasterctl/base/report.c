// SPDX-License-Identifier: GPL-2.0-only
/* Prints a command's output, notes and error message, as text or as JSON. */

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"

/*
 * Returns the length in bytes of the UTF-8 character at @text, or 0 if it is a control character or
 * not valid UTF-8.
 */
static size_t printable_char_length(const unsigned char *text)
{
	static const unsigned int min_code[] = { [2] = 0xa0, [3] = 0x800, [4] = 0x10000 };
	unsigned int code;
	size_t len = 2;

	if (text[0] >= ' ' && text[0] < 0x7f)
		return 1;
	if (text[0] < 0xc0 || text[0] > 0xf4)
		return 0;

	if (text[0] >= 0xf0)
		len = 4;
	else if (text[0] >= 0xe0)
		len = 3;

	code = text[0] & (0xff >> (len + 1));
	for (size_t i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}

	if (code < min_code[len] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		return 0;

	return len;
}

/*
 * Returns a copy of @text, which the caller frees, with \xNN in place of each byte that is not
 * printable UTF-8. This keeps a file or an argument from sending escape sequences to the terminal.
 */
static char *escape_unprintable(const char *text, bool keep_newlines)
{
	char *result = check_alloc(calloc(strlen(text) + 1, 4)), *out = result;

	while (*text) {
		size_t len = keep_newlines && *text == '\n' ? 1 :
			     printable_char_length((const unsigned char *)text);

		if (len)
			out = mempcpy(out, text, len);
		else
			out += sprintf(out, "\\x%02x", (unsigned char)*text);
		text += len ?: 1;
	}

	return result;
}

/*
 * Formats the calling function's variable arguments into an escaped string, to be freed. Every
 * message goes through here, since any of them may quote a file or an argument.
 */
#define FORMAT_MESSAGE(fmt, keep_newlines) ({			\
	va_list args;						\
	char *text;						\
								\
	va_start(args, fmt);					\
	text = vformat_message(fmt, args, keep_newlines);	\
	va_end(args);						\
	text;							\
})

/* The JSON object that report_end() prints; NULL without --json */
static json_t *report;
/* Whether report_event() has printed anything */
static bool streamed;
/* The message of the last fail() or fail_usage() */
static char *failure;

static __printf(1, 0) char *vformat_message(const char *fmt, va_list args, bool keep_newlines)
{
	char *raw = xvasprintf(fmt, args), *text = escape_unprintable(raw, keep_newlines);

	free(raw);

	return text;
}

void report_begin(bool json)
{
	if (json)
		report = check_alloc(json_object());
}

/*
 * Stores @message as the last failure, and returns @status. The previous message is freed only
 * here, because the new one may have been formatted from it.
 */
static int store_failure(char *message, int status)
{
	free(failure);
	failure = message;

	return status;
}

int fail(const char *fmt, ...)
{
	return store_failure(FORMAT_MESSAGE(fmt, false), FAILED);
}

int fail_usage(const char *fmt, ...)
{
	return store_failure(FORMAT_MESSAGE(fmt, false), BAD_USAGE);
}

const char *last_failure(void)
{
	return failure ?: "";
}

void report_text(const char *fmt, ...)
{
	char *message = FORMAT_MESSAGE(fmt, true);

	if (!report)
		fputs(message, stdout);
	free(message);
}

void report_note(const char *fmt, ...)
{
	char *message = FORMAT_MESSAGE(fmt, false);

	if (report) {
		report_append("notes", json_text(message));
	} else {
		fflush(stdout);
		warnx("%s", message);
	}
	free(message);
}

/* Returns a new JSON string for @text, or JSON null for NULL. Invalid UTF-8 is escaped. */
json_t *json_text(const char *text)
{
	json_t *string = text ? json_string(text) : json_null();
	char *valid;

	if (string)
		return string;

	valid = escape_unprintable(text, false);
	string = json_string(valid);
	free(valid);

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

/* Writes @when into @stamp as local time in the form of ISO 8601, and returns @stamp. */
const char *format_time_stamp(time_t when, char stamp[TIME_STAMP_SIZE])
{
	strftime(stamp, TIME_STAMP_SIZE, "%Y-%m-%dT%H:%M:%S%z", localtime(&when));

	return stamp;
}

/*
 * Prints one event at once, as a line with a time stamp. Commands that keep running use this
 * instead of the single JSON object at the end.
 */
void report_event(const char *event, json_t *details, const char *fmt, ...)
{
	char *message = FORMAT_MESSAGE(fmt, false), stamp[TIME_STAMP_SIZE];

	format_time_stamp(time(NULL), stamp);
	streamed = true;

	if (report) {
		json_t *line = json_pack("{ss ss so}", "time", stamp, "event", event, "message",
					 json_text(message));

		json_object_update(line, details);
		json_dumpf(line, stdout, JSON_ENSURE_ASCII);
		putchar('\n');
		json_decref(line);
	} else {
		printf("%s %s\n", stamp, message);
	}

	json_decref(details);
	free(message);
	fflush(stdout);
}

/*
 * Prints the failure message if @status is not 0, and the JSON object with --json. Returns the
 * program's exit status.
 */
int report_end(int status)
{
	if (status) {
		fflush(stdout);
		warnx("%s", last_failure());
		report_set("error", json_text(last_failure()));
	}

	if (report && (status || !streamed)) {
		json_dumpf(report, stdout, (streamed ? 0 : JSON_INDENT(2)) | JSON_ENSURE_ASCII |
			   JSON_REAL_PRECISION(8));
		putchar('\n');
	}
	json_decref(report);

	if (fflush(stdout) || ferror(stdout)) {
		warn("cannot write the output");
		return FAILED;
	}

	return status;
}
