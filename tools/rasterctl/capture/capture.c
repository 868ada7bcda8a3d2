// SPDX-License-Identifier: GPL-2.0-only
/* Detects the format of a capture file, and feeds its lines to the decoder for that format. */

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/line-reader.h"
#include "base/report.h"
#include "capture/annotations.h"
#include "capture/capture.h"
#include "capture/layouts.h"

/* How many lines of titles and comments may come before the first line in a known format */
#define MAX_PREAMBLE	100
/* How many addresses an error message lists */
#define MAX_ADDRESSES	12
#define ZIP_MAGIC	"PK\3\4"

#define FORMATS		"import reads what an I2C decoder exports from Saleae Logic, PulseView, sigrok-cli, DSView or KingstVIS"

/* The analysers' session files, which hold raw samples, and how to export bytes from each */
static const struct {
	const char *extension;
	const char *advice;
} session_files[] = {
	{
		".sr",
		"a sigrok session. Run 'sigrok-cli -i FILE.sr -P i2c:scl=D0:sda=D1 >capture.txt' with your two channels; or add the I2C decoder in PulseView, right-click its trace and choose 'Export all annotations'",
	}, {
		".sal",
		"a Saleae Logic 2 session. Add the I2C analyzer in Logic 2, and export its data table as CSV",
	}, {
		".logicdata",
		"a Saleae Logic 1 session. Add the I2C analyzer in Logic 1, and export it as a text/CSV file",
	}, {
		".dsl",
		"a DSView session. Add the I2C decoder in DSView, and export its Address/Data list",
	}, {
		".kvdat",
		"a KingstVIS session. Add the I2C analyzer in KingstVIS, and export its results",
	},
};

/**
 * struct reader - the state of reading one capture file
 * @capture: receives the result
 * @lines: reads the file's lines
 * @decoder: turns rows and lines into I2C transfers
 * @layout: the table's layout; NULL for annotations as text, and until the format is known
 * @separator: the character between the table's cells
 * @time: the time stamp of the previous row
 */
struct reader {
	struct capture *capture;
	struct line_reader *lines;
	struct decoder decoder;
	const struct table_layout *layout;
	char separator;
	double time;
};

/* If @row holds the headings of a known layout, starts a table with them and returns true. */
static bool start_table(struct reader *reader, const struct row *row)
{
	const struct table_layout *layout;
	struct columns columns;

	columns_identify(&columns, row);
	layout = layout_find(&columns);
	if (!layout || (reader->layout && layout != reader->layout))
		return false;

	decoder_stop(&reader->decoder);
	reader->decoder.columns = columns;
	reader->layout = layout;
	reader->time = NAN;
	reader->capture->format = &layout->format;

	return true;
}

/* Sets the capture's format if @line is an annotation or the headings of a known table. */
static void recognise_format(struct reader *reader, const char *line)
{
	char copy[LINE_MAX_LENGTH + 1];
	struct row row;

	if (annotation_line_is_recognised(line)) {
		reader->capture->format = &annotation_text_format;
		return;
	}

	for (const char *separator = SEPARATORS; *separator && !reader->layout; separator++) {
		snprintf(copy, sizeof(copy), "%s", line);
		row_split(&row, copy, *separator);
		if (row.filled > 1 && start_table(reader, &row))
			reader->separator = *separator;
	}
}

static int decode_table_line(struct reader *reader, char *line)
{
	struct decoder *decoder = &reader->decoder;
	struct row row;
	double time;

	row_split(&row, line, reader->separator);
	if (!row.filled)
		return 0;

	/* A row without a time may hold headings. They recur where two exports were joined. */
	time = cell_parse_time(row_cell(&row, decoder->columns.index[COLUMN_TIME]));
	if (isnan(time) && start_table(reader, &row))
		return 0;

	if (time < reader->time && !reader->capture->backwards_row)
		reader->capture->backwards_row = reader->lines->number;
	reader->time = time;

	return reader->layout->decode_row(decoder, &row);
}

static int decode_line(struct reader *reader)
{
	struct line_reader *lines = reader->lines;
	int ret;

	if (!reader->capture->format)
		recognise_format(reader, lines->line);
	if (!reader->capture->format)
		return 0;

	reader->decoder.replay->line = lines->number;
	reader->decoder.unfinished = lines->unfinished;
	if (reader->layout)
		ret = decode_table_line(reader, lines->line);
	else
		ret = annotation_line_decode(&reader->decoder, lines->line);

	/* An error in a last line that has no line ending only means that the file is cut short. */
	reader->capture->cut_short = ret && lines->unfinished;

	return lines->unfinished ? 0 : ret;
}

/* Decodes lines up to the end of the file, or until it is clear that the file cannot be used. */
static enum line_result decode_lines(struct reader *reader)
{
	struct line_reader *lines = reader->lines;
	enum line_result result;

	while ((result = line_reader_next(lines)) == LINE_OK) {
		if (decode_line(reader))
			return LINE_FAILED;
		if (!reader->capture->format && lines->number > MAX_PREAMBLE)
			break;

		/* Check the size only now, so that a large session file gets advice on export. */
		if (reader->capture->format && lines->will_be_too_big)
			return LINE_FILE_TOO_BIG;
	}

	return result;
}

/* Fails with advice for a file in no known format. @cause says why reading it stopped. */
static int fail_unknown_format(const struct line_reader *lines, const char *name, const char *cause)
{
	const char *extension = strrchr(name, '.');

	for (size_t i = 0; extension && i < ARRAY_SIZE(session_files); i++) {
		if (!strcasecmp(extension, session_files[i].extension))
			return fail("%s: import needs decoded bytes, and this holds the raw samples of %s",
				    name, session_files[i].advice);
	}

	if (lines->number == 1 && !strncmp(lines->line, ZIP_MAGIC, strlen(ZIP_MAGIC)))
		return fail("%s: a ZIP archive, such as an analyser's session or a spreadsheet: open it in its own program, and export the decoded bytes as text or CSV; %s",
			    name, FORMATS);

	return fail("%s: %s; " FORMATS, name, cause);
}

static int read_file(struct reader *reader, const char *name)
{
	enum line_result result = decode_lines(reader);
	struct decoder *decoder = &reader->decoder;

	if (result == LINE_FILE_TOO_BIG)
		return fail("%s: larger than %d MiB, which is the limit; export just the seconds from power-on to a steady picture",
			    name, CAPTURE_MAX_MIB);
	if (result == LINE_FAILED && ferror(reader->lines->file))
		return fail("%s: %s", name, last_failure());
	if (!reader->capture->format && result == LINE_FAILED)
		return fail_unknown_format(reader->lines, name, last_failure());
	if (!reader->capture->format)
		return fail_unknown_format(reader->lines, name, "not a capture in a known format");
	if (result == LINE_FAILED)
		return fail("%s:%lu: %s", name, reader->lines->number, last_failure());
	if (annotation_queue_replay(decoder))
		return fail("%s:%lu: %s", name, decoder->replay->line, last_failure());

	decoder_stop(decoder);
	if (reader->layout && reader->layout->check_end && reader->layout->check_end(decoder))
		return fail("%s: %s", name, last_failure());

	reader->capture->reordered = decoder->queue.reordered;
	reader->capture->acks_assumed = decoder->acks_assumed;

	return 0;
}

/* Fails for a capture with no write to either chip, and lists the addresses that it does have. */
static int fail_no_writes(const struct replay *replay, const struct capture *capture,
			  const char *name)
{
	char *seen = NULL, text[8];
	unsigned int count = 0;

	for (unsigned int address = 0; address < ARRAY_SIZE(replay->seen); address++) {
		if (!replay->seen[address])
			continue;
		if (count++ == MAX_ADDRESSES) {
			str_append(&seen, " ", "...");
			break;
		}

		snprintf(text, sizeof(text), "0x%02x", address);
		str_append(&seen, " ", text);
	}

	fail("%s: no acknowledged write to a KB2512 at 0x%02x or a KA2504 at 0x%02x; its %d-bit addresses are: %s",
	     name, KB2512_ADDRESS << (capture->address_bits - 7),
	     KA2504_ADDRESS << (capture->address_bits - 7), capture->address_bits,
	     seen ?: "none. Check the decoder's SCL and SDA channels, and export its addresses and data");
	free(seen);

	return FAILED;
}

/*
 * Reads a capture from @file. Fails if the file cannot be parsed, or if its traffic cannot be meant
 * for a KA2504 and a KB2512. @name is for messages.
 */
int capture_parse(FILE *file, const char *name, struct capture *capture)
{
	struct replay replay = { };
	struct reader reader = {
		capture, line_reader_new(file, (long long)CAPTURE_MAX_MIB << 20), { &replay },
	};
	const struct replay_result *replayed = &capture->replayed;
	bool eight_bit;
	int ret;

	*capture = (struct capture){ };
	ret = read_file(&reader, name);
	free(reader.decoder.queue.annotations);
	line_reader_free(reader.lines);
	if (ret)
		return ret;

	eight_bit = replay_has_8_bit_addresses(&replay);
	capture->address_bits = eight_bit ? 8 : 7;
	capture->replayed = eight_bit ? replay.result_8_bit : replay.result_7_bit;

	if (replayed->mismatch[0])
		return fail("%s:%lu: %s", name, replayed->mismatch_line, replayed->mismatch);
	if (!replayed->chips[KA2504].writes && !replayed->chips[KB2512].writes &&
	    !replayed->not_pairs_line)
		return fail_no_writes(&replay, capture, name);

	return 0;
}

/* Reads a capture from the file at @path, or from standard input if @path is "-". */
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
