// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "capture/annotations.h"
#include "capture/layouts.h"

/* A new transfer puts an address between two bytes, which doubles their distance. */
#define UNEVEN	1.8

static const char *cell(const struct decoder *decoder, const struct row *row,
			enum column_meaning meaning)
{
	return row_cell(row, decoder->columns.index[meaning]);
}

static int parse_ack(const char *text, bool *acknowledged)
{
	*acknowledged = !strcasecmp(text, "ACK");
	if (*acknowledged || !strcasecmp(text, "NAK") || !strcasecmp(text, "NACK") ||
	    !strcasecmp(text, "Missing ACK/NAK"))
		return 0;

	return fail("'%s' is neither ACK nor NAK", text);
}

static int parse_direction(const char *text, bool *read)
{
	*read = !strcasecmp(text, "Read") || !strcasecmp(text, "R");
	if (*read || !strcasecmp(text, "Write") || !strcasecmp(text, "W"))
		return 0;

	return fail("'%s' is neither Read nor Write", text);
}

/* Fails if the file ends within this cell, so that its last number may be incomplete. */
static int check_cell_is_whole(const struct decoder *decoder, const struct row *row,
			       enum column_meaning meaning)
{
	const char *text = cell(decoder, row, meaning);
	const char *last = strrchr(text, ' ') ? strrchr(text, ' ') + 1 : text;

	if (decoder->unfinished && decoder->columns.index[meaning] == row->count - 1 &&
	    strlen(last) < (strncasecmp(last, "0x", 2) ? strlen("255") : strlen("0xff")))
		return fail("'%s' may be a part of a number", last);

	return 0;
}

/* Returns the number of bytes in the row's data cell, or -1 after fail(). */
static int count_data_bytes(const struct decoder *decoder, const struct row *row)
{
	const char *text = cell(decoder, row, COLUMN_DATA);
	int count = 0, byte;

	if (*text && check_cell_is_whole(decoder, row, COLUMN_DATA))
		return -1;

	for (; *text; count++) {
		if (cell_next_byte(&text, &byte))
			return -1;
	}

	return count;
}

static void time_packet(struct packet_table_state *packets, double seconds, bool within)
{
	double gap = seconds - packets->seconds;

	if (within && gap > 0) {
		packets->shortest = fmin(packets->shortest ?: gap, gap);
		packets->longest = fmax(packets->longest, gap);
	}
	packets->seconds = seconds;
}

/* Plays the row's data. If there are several bytes, @acknowledged tells of the last. */
static void play_data_bytes(struct decoder *decoder, const struct row *row,
			    struct transfer *transfer, bool acknowledged)
{
	const char *text = cell(decoder, row, COLUMN_DATA);
	int byte;

	while (*text && !cell_next_byte(&text, &byte))
		replay_byte(decoder->replay, transfer, byte, *text || acknowledged);
}

/*
 * Decodes a row that holds one data byte, or all those of a transfer. A row without data is an
 * address that no byte followed.
 */
static int decode_packet_row(struct decoder *decoder, const struct row *row)
{
	struct transfer *transfer = &decoder_add_bus(decoder, "")->transfer;
	struct packet_table_state *packets = &decoder->packets;
	const char *id = cell(decoder, row, COLUMN_PACKET);
	bool same_id = packets->count && !strncmp(id, packets->id, LABEL_SIZE - 1);
	int address, count = count_data_bytes(decoder, row);
	bool read, acknowledged = true;

	if (count < 0 || cell_parse_byte(cell(decoder, row, COLUMN_ADDRESS), &address) ||
	    parse_direction(cell(decoder, row, COLUMN_DIRECTION), &read))
		return FAILED;

	if (!(decoder->columns.meanings & HAS_COLUMN(ACK)))
		decoder->acks_assumed = true;
	else if (parse_ack(cell(decoder, row, COLUMN_ACK), &acknowledged))
		return FAILED;

	if (!count) {
		if (acknowledged && packets->address >= 0 && same_id)
			return fail("a byte of packet %s is missing", id);

		replay_address(decoder->replay, transfer, address, read, acknowledged);
		packets->address = -1;
		return 0;
	}

	/* A row with several bytes is a whole transfer, whatever its packet ID says. */
	same_id &= count == 1;
	packets->count += !same_id;
	time_packet(packets, cell_parse_time(cell(decoder, row, COLUMN_TIME)), same_id);
	snprintf(packets->id, sizeof(packets->id), "%s", id);

	if (!same_id || packets->address != 2 * address + read) {
		packets->mixed |= same_id;
		replay_address(decoder->replay, transfer, address, read, true);
	}
	packets->address = count == 1 ? 2 * address + read : -1;
	play_data_bytes(decoder, row, transfer, acknowledged);

	return 0;
}

/* Two writes that are taken for one would land in the wrong registers. */
static int check_packet_ids(const struct decoder *decoder)
{
	const struct packet_table_state *packets = &decoder->packets;

	if (packets->count == 1 &&
	    (packets->mixed || packets->longest > UNEVEN * packets->shortest))
		return fail("the packet IDs do not tell the transfers apart, as in Logic 2's legacy export; export its data table");

	return 0;
}

/* "Setup Write to [0x46] + ACK", and then "0x13 + ACK" */
static int decode_result_row(struct decoder *decoder, const struct row *row)
{
	const char *text = cell(decoder, row, COLUMN_RESULT);
	const char *name = cell(decoder, row, COLUMN_ANALYSER);
	bool setup = !strncasecmp(text, "Setup ", 6), read, acknowledged;
	struct bus *bus = (setup ? decoder_add_bus : decoder_find_bus)(decoder, name);
	const char *plus = strrchr(text, '+');
	char direction[8], number[LABEL_SIZE];
	int byte;

	if (!bus)
		return setup ? FAILED : 0;
	if (!plus || plus == text || plus[1] != ' ')
		return fail("'%s' is not a byte with its ACK or NAK", text);
	if (parse_ack(plus + 2, &acknowledged))
		return FAILED;

	if (!setup) {
		snprintf(number, sizeof(number), "%.*s", (int)(plus - 1 - text), text);
		if (cell_parse_byte(number, &byte))
			return FAILED;

		replay_byte(decoder->replay, &bus->transfer, byte, acknowledged);
		return 0;
	}

	if (sscanf(text + 6, "%7s %*s [%47[^]]", direction, number) != 2)
		return fail("'%s' has no address", text);
	if (parse_direction(direction, &read) || cell_parse_byte(number, &byte))
		return FAILED;

	replay_address(decoder->replay, &bus->transfer, byte, read, acknowledged);

	return 0;
}

/* A row for each condition, address and byte. Other kinds of analyser have "data" rows too. */
static int decode_frame_row(struct decoder *decoder, const struct row *row)
{
	const char *type = cell(decoder, row, COLUMN_TYPE);
	const char *name = cell(decoder, row, COLUMN_ANALYSER);
	const char *ack = cell(decoder, row, COLUMN_ACK);
	bool address = !strcasecmp(type, "address"), read, acknowledged = false;
	struct bus *bus = (address ? decoder_add_bus : decoder_find_bus)(decoder, name);
	enum column_meaning column = address ? COLUMN_ADDRESS : COLUMN_DATA;
	int byte;

	if (!bus)
		return address ? FAILED : 0;
	if (!strcasecmp(type, "start") || !strcasecmp(type, "stop")) {
		replay_stop(&bus->transfer);
		return 0;
	}

	if (!address && strcasecmp(type, "data"))
		return fail("'%s' is not start, address, data or stop", type);
	if ((*ack && cell_parse_bool(ack, &acknowledged)) ||
	    check_cell_is_whole(decoder, row, column) ||
	    cell_parse_byte(cell(decoder, row, column), &byte) ||
	    (address && cell_parse_bool(cell(decoder, row, COLUMN_DIRECTION), &read)))
		return FAILED;

	if (address)
		replay_address(decoder->replay, &bus->transfer, byte, read, acknowledged);
	else
		replay_byte(decoder->replay, &bus->transfer, byte, acknowledged);

	return 0;
}

/* Decodes a row that has a cell for each decoder, of which most are empty. */
static int decode_annotation_row(struct decoder *decoder, const struct row *row)
{
	char name[LABEL_SIZE];

	for (int i = 0; i < row->count; i++) {
		if (!(decoder->columns.annotations >> i & 1))
			continue;

		snprintf(name, sizeof(name), "%d", i);
		if (annotation_replay_text(decoder, name, row->cells[i]))
			return FAILED;
	}

	return 0;
}

static const struct table_layout layouts[] = {
	{
		{ "Saleae Logic 2 table", "a table of frames (Saleae Logic 2)" },
		HAS_COLUMN(TYPE) | HAS_COLUMN(ADDRESS) | HAS_COLUMN(DIRECTION) | HAS_COLUMN(DATA) |
		HAS_COLUMN(ACK),
		decode_frame_row,
	}, {
		{ "Saleae Logic 1 packets", "a table of packets (Saleae Logic 1, KingstVIS)" },
		HAS_COLUMN(PACKET) | HAS_COLUMN(ADDRESS) | HAS_COLUMN(DIRECTION) | HAS_COLUMN(DATA),
		decode_packet_row, check_packet_ids,
	}, {
		{ "Saleae Logic 1 decoded results", "a table of results (Saleae Logic 1)" },
		HAS_COLUMN(RESULT), decode_result_row,
	}, {
		{ "DSView table", "a table of annotations (DSView)" },
		HAS_COLUMN(ANNOTATION), decode_annotation_row,
	},
};

/* Returns the first layout for which a table has all the columns, or NULL. */
const struct table_layout *layout_find(const struct columns *columns)
{
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
		if ((columns->meanings & layouts[i].needs) == layouts[i].needs)
			return &layouts[i];
	}

	return NULL;
}
