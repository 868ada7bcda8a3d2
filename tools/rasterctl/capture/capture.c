// SPDX-License-Identifier: GPL-2.0-only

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

/* How many lines of titles and remarks may stand before the format shows */
#define MAX_PREAMBLE	100
#define MAX_ADDRESSES	12
#define ZIP_MAGIC	"PK\3\4"

#define FORMATS		"import reads what an I2C decoder exports from Saleae Logic, PulseView, sigrok-cli, DSView or KingstVIS"

/* The files in which each program keeps raw samples, and how to get an export from them */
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
 * struct reader - the state of reading one file
 * @capture: gets the result
 * @lines: the file
 * @decoder: turns rows and lines into transfers
 * @layout: the table's; NULL for annotations as text, and until the format is known
 * @separator: what stands between the table's cells
 * @time: that of the last row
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

	/* A row without a time may hold the headings, also where two exports have been joined. */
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

	/* A fault in a last line without an end only means that the file was cut short. */
	reader->capture->cut_short = ret && lines->unfinished;

	return lines->unfinished ? 0 : ret;
}

/* Reads up to the end, or until it is clear that the file is of no use. */
static enum line_result decode_lines(struct reader *reader)
{
	struct line_reader *lines = reader->lines;
	enum line_result result;

	while ((result = line_reader_next(lines)) == LINE_OK) {
		if (decode_line(reader))
			return LINE_FAILED;
		if (!reader->capture->format && lines->number > MAX_PREAMBLE)
			break;

		/* Only now, so that a large session file is still told how to export */
		if (reader->capture->format && lines->will_be_too_big)
			return LINE_FILE_TOO_BIG;
	}

	return result;
}

/* Says what to do with a file in no known format. @cause is why reading it stopped. */
static int refuse_format(const struct line_reader *lines, const char *name, const char *cause)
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
	if (!reader->capture->format)
		return refuse_format(reader->lines, name, result == LINE_FAILED ? last_failure() :
				     "not a capture in a known format");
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

static int refuse_empty(const struct replay *replay, const struct capture *capture,
			const char *name)
{
	char *seen = NULL, text[8];
	unsigned int count = 0;

	for (unsigned int address = 0; address < ARRAY_SIZE(replay->seen); address++) {
		snprintf(text, sizeof(text), "0x%02x", address);
		if (replay->seen[address] && count++ <= MAX_ADDRESSES)
			str_append(&seen, " ", count > MAX_ADDRESSES ? "..." : text);
	}

	fail("%s: no acknowledged write to a KB2512 at 0x%02x or a KA2504 at 0x%02x; its %d-bit addresses are: %s",
	     name, KB2512_ADDRESS << (capture->address_bits - 7),
	     KA2504_ADDRESS << (capture->address_bits - 7), capture->address_bits,
	     seen ?: "none. Check the decoder's SCL and SDA channels, and export its addresses and data");
	free(seen);

	return FAILED;
}

/* Fails for a file that cannot be read, and for traffic that cannot be meant for these chips. */
int capture_parse(FILE *file, const char *name, struct capture *capture)
{
	struct replay replay = { };
	struct reader reader = {
		capture, line_reader_new(file, (long long)CAPTURE_MAX_MIB << 20), { &replay },
	};
	const struct replay_result *replayed = &capture->replayed;
	bool wide;
	int ret;

	*capture = (struct capture){ };
	ret = read_file(&reader, name);
	free(reader.decoder.queue.annotations);
	line_reader_free(reader.lines);
	if (ret)
		return ret;

	wide = replay_has_8_bit_addresses(&replay);
	capture->address_bits = 7 + wide;
	capture->replayed = replay.results[wide];

	if (replayed->mismatch[0])
		return fail("%s:%lu: %s", name, replayed->line, replayed->mismatch);
	if (!replayed->chips[KA2504].writes && !replayed->chips[KB2512].writes &&
	    !replayed->not_pairs_line)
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
