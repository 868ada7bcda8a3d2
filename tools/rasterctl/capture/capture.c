// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/lines.h"
#include "base/report.h"
#include "capture/capture.h"
#include "capture/saleae.h"
#include "capture/sigrok.h"

/* Of titles and remarks, before the format has to show */
#define MAX_PREAMBLE	100
#define MAX_ADDRESSES	12

#define FORMATS		"import reads Saleae Logic 1's two exports of an I2C analyser, Logic 2's data table, and the text of 'sigrok-cli -P i2c'"

/* @table is NULL for sigrok's text. @seconds is the last row's time. */
struct reader {
	struct capture *capture;
	struct lines *lines;
	struct decoder decoder;
	const struct table_format *table;
	char separator;
	double seconds;
};

static bool find_columns(const struct table_format *table, const struct row *row,
			 int columns[MAX_COLUMNS])
{
	int found[MAX_COLUMNS] = { };

	for (int i = 0; i < MAX_COLUMNS && table->headings[i]; i++) {
		found[i] = row_find(row, table->headings[i]);
		if (i && found[i] < 0)
			return false;
	}
	memcpy(columns, found, sizeof(found));

	return true;
}

static void recognise(struct reader *reader, const char *line)
{
	char copy[LINES_MAX_LENGTH + 1];
	struct row row;

	for (const char *separator = SEPARATORS; *separator; separator++) {
		snprintf(copy, sizeof(copy), "%s", line);
		row_split(&row, copy, *separator);

		for (const struct table_format *table = saleae_formats; table->name; table++) {
			if (find_columns(table, &row, reader->decoder.columns)) {
				reader->capture->format = table->name;
				reader->table = table;
				reader->separator = *separator;
				return;
			}
		}
	}

	if (sigrok_recognises(line))
		reader->capture->format = SIGROK_FORMAT;
}

static int table_line(struct reader *reader, char *line)
{
	struct decoder *decoder = &reader->decoder;
	struct row row;
	double seconds;

	row_split(&row, line, reader->separator);
	if (!row.filled)
		return 0;

	/* The headings, also where two exports have been joined */
	if (find_columns(reader->table, &row, decoder->columns)) {
		decoder_stop(decoder);
		reader->seconds = NAN;
		return 0;
	}

	seconds = cell_seconds(row_cell(&row, decoder->columns[0]));
	if (seconds < reader->seconds && !reader->capture->backwards)
		reader->capture->backwards = reader->lines->number;
	reader->seconds = seconds;

	return reader->table->row(decoder, &row);
}

static int take_line(struct reader *reader)
{
	struct lines *lines = reader->lines;
	int ret;

	if (!reader->capture->format)
		recognise(reader, lines->line);
	if (!reader->capture->format)
		return 0;

	reader->decoder.replay->line = lines->number;
	reader->decoder.unfinished = lines->unfinished;
	ret = reader->table ? table_line(reader, lines->line) :
			      sigrok_line(&reader->decoder, lines->line);
	reader->capture->cut_short = ret && lines->unfinished;

	return lines->unfinished ? 0 : ret;
}

static int read_lines(struct reader *reader, const char *name)
{
	enum lines_result result;

	while ((result = lines_next(reader->lines)) == LINES_LINE) {
		if (take_line(reader)) {
			result = LINES_FAILED;
			break;
		}
		if (!reader->capture->format && reader->lines->number > MAX_PREAMBLE)
			break;
	}

	if (result == LINES_TOO_BIG)
		return fail("%s: larger than %d MiB, which is the limit; export just the seconds from power-on to a steady picture",
			    name, CAPTURE_MAX_MIB);
	if (result == LINES_FAILED && ferror(reader->lines->file))
		return fail("%s: %s", name, last_failure());
	if (result == LINES_FAILED && !reader->capture->format)
		return fail("%s: %s; " FORMATS, name, last_failure());
	if (result == LINES_FAILED)
		return fail("%s:%lu: %s", name, reader->lines->number, last_failure());
	if (!reader->capture->format)
		return fail("%s: not a capture in a known format; " FORMATS, name);

	decoder_stop(&reader->decoder);
	if (reader->table && reader->table->end && reader->table->end(&reader->decoder))
		return fail("%s: %s", name, last_failure());

	return 0;
}

static int refuse_empty(const struct replay *replay, const struct capture *capture,
			const char *name)
{
	char *seen = NULL, text[8];
	unsigned int count = 0;

	for (unsigned int address = 0; address < ARRAY_SIZE(replay->seen); address++) {
		snprintf(text, sizeof(text), "0x%02x", address);
		if (replay->seen[address] && count++ <= MAX_ADDRESSES)
			list_add(&seen, " ", count > MAX_ADDRESSES ? "..." : text);
	}

	fail("%s: no acknowledged write to a KB2512 at 0x%02x or a KA2504 at 0x%02x; its %d-bit addresses are: %s",
	     name, KB2512_ADDRESS << (capture->address_bits - 7),
	     KA2504_ADDRESS << (capture->address_bits - 7), capture->address_bits, seen ?: "none");
	free(seen);

	return FAILED;
}

/* Fails for what cannot be read, and for what cannot be these chips. */
int capture_parse(FILE *file, const char *name, struct capture *capture)
{
	struct replay replay = { };
	struct reader reader = {
		capture, lines_new(file, (long long)CAPTURE_MAX_MIB << 20), { &replay },
	};
	const struct outcome *outcome = &capture->outcome;
	bool wide;
	int ret;

	*capture = (struct capture){ };
	ret = read_lines(&reader, name);
	lines_free(reader.lines);
	if (ret)
		return ret;

	wide = replay_has_8_bits(&replay);
	capture->address_bits = 7 + wide;
	capture->outcome = replay.outcomes[wide];

	if (outcome->objection[0])
		return fail("%s:%lu: %s", name, outcome->line, outcome->objection);
	if (!outcome->chips[KA2504].writes && !outcome->chips[KB2512].writes)
		return refuse_empty(&replay, capture, name);

	return 0;
}

/* "-" is standard input. */
int capture_read(const char *path, struct capture *capture)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	int ret;

	*capture = (struct capture){ };
	if (!file)
		return fail("%s: %s", path, strerror(errno));

	ret = capture_parse(file, path, capture);
	if (file != stdin)
		fclose(file);

	return ret;
}
