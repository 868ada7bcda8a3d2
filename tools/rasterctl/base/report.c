// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/alloc.h"
#include "base/report.h"

/* The length of the UTF-8 character at @text; 0 for a control character or a stray byte */
static size_t character_length(const unsigned char *text)
{
	static const unsigned int least[] = { [2] = 0xa0, [3] = 0x800, [4] = 0x10000 };
	size_t len = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
	unsigned int code = text[0] & (0xff >> (len + 1));

	if (text[0] < 0xc0 || text[0] > 0xf4)
		return text[0] >= ' ' && text[0] < 0x7f;

	for (size_t i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}

	if (code < least[len] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		return 0;

	return len;
}

/*
 * Keeps what a file or an argument holds from steering the terminal. Returns valid UTF-8, to be
 * freed, with \xNN for all else. @lines lets line ends pass.
 */
static char *escape_unprintable(const char *text, bool lines)
{
	char *result = check_alloc(calloc(strlen(text) + 1, 4)), *out = result;

	while (*text) {
		size_t len = lines && *text == '\n' ? 1 :
			     character_length((const unsigned char *)text);

		if (len)
			out = mempcpy(out, text, len);
		else
			out += sprintf(out, "\\x%02x", (unsigned char)*text);
		text += len ?: 1;
	}

	return result;
}

/* Every message goes through here, since any may quote a file or an argument. */
#define MESSAGE(fmt, lines) ({				\
	va_list args;					\
	char *text;					\
							\
	va_start(args, fmt);				\
	text = vmessage(fmt, args, lines);		\
	va_end(args);					\
	text;						\
})

/* NULL without --json */
static json_t *report;
static bool streamed;
static char *failure;

static __printf(1, 0) char *vmessage(const char *fmt, va_list args, bool lines)
{
	char *raw = xvasprintf(fmt, args), *text = escape_unprintable(raw, lines);

	free(raw);

	return text;
}

void report_begin(bool json)
{
	if (json)
		report = check_alloc(json_object());
}

/* The caller may wrap the last failure, so it is freed only now. */
static int keep_failure(char *message, int status)
{
	free(failure);
	failure = message;

	return status;
}

int fail(const char *fmt, ...)
{
	return keep_failure(MESSAGE(fmt, false), FAILED);
}

int fail_usage(const char *fmt, ...)
{
	return keep_failure(MESSAGE(fmt, false), BAD_USAGE);
}

const char *last_failure(void)
{
	return failure ?: "";
}

void report_text(const char *fmt, ...)
{
	char *message = MESSAGE(fmt, true);

	if (!report)
		fputs(message, stdout);
	free(message);
}

void report_note(const char *fmt, ...)
{
	char *message = MESSAGE(fmt, false);

	if (report) {
		report_append("notes", json_text(message));
	} else {
		fflush(stdout);
		warnx("%s", message);
	}
	free(message);
}

/* A JSON string or null, even from text that is not UTF-8 */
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

/* One line of a command that keeps running, in place of the one object */
void report_event(const char *event, json_t *details, const char *fmt, ...)
{
	char *message = MESSAGE(fmt, false), stamp[32];
	time_t now = time(NULL);

	strftime(stamp, sizeof(stamp), "%Y-%m-%dT%H:%M:%S%z", localtime(&now));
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

/* Shows the failure, if @status is one, and returns the exit status. */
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
