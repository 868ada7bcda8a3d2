// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the rows of each known layout of table into I2C transfers. */

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "capture/annotations.h"
#include "capture/layouts.h"

/*
 * A new transfer puts an address between two data bytes, which doubles the time between them. A gap
 * of more than this many times the shortest one is taken as a sign of that.
 */
#define NEW_TRANSFER_GAP	1.8

static const char *cell_text(const struct decoder *decoder, const struct row *row,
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
	const char *text = cell_text(decoder, row, meaning);
	const char *last = strrchr(text, ' ') ? strrchr(text, ' ') + 1 : text;
	size_t full_length = !strncasecmp(last, "0x", 2) ? strlen("0xff") : strlen("255");

	if (decoder->unfinished && decoder->columns.index[meaning] == row->count - 1 &&
	    strlen(last) < full_length)
		return fail("'%s' may be a part of a number", last);

	return 0;
}

/* Returns the number of bytes in the row's data cell, or -1 after fail(). */
static int count_data_bytes(const struct decoder *decoder, const struct row *row)
{
	const char *text = cell_text(decoder, row, COLUMN_DATA);
	int count = 0, byte;

	if (*text && check_cell_is_whole(decoder, row, COLUMN_DATA))
		return -1;

	for (; *text; count++) {
		if (cell_next_byte(&text, &byte))
			return -1;
	}

	return count;
}

/* Records the time since the previous row for check_packet_ids(), if both are in one packet. */
static void record_byte_gap(struct packet_table_state *packets, double seconds, bool same_packet)
{
	double gap = seconds - packets->seconds;

	if (same_packet && gap > 0) {
		packets->shortest_gap = fmin(packets->shortest_gap ?: gap, gap);
		packets->longest_gap = fmax(packets->longest_gap, gap);
	}
	packets->seconds = seconds;
}

/* Replays the row's data bytes. @acknowledged applies to the last; the others must have been. */
static void replay_data_bytes(struct decoder *decoder, const struct row *row,
			      struct transfer *transfer, bool acknowledged)
{
	const char *text = cell_text(decoder, row, COLUMN_DATA);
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
	const char *id = cell_text(decoder, row, COLUMN_PACKET);
	bool same_id = packets->count && !strncmp(id, packets->id, LABEL_SIZE - 1);
	int address, count = count_data_bytes(decoder, row);
	bool read, acknowledged = true;

	if (count < 0 || cell_parse_byte(cell_text(decoder, row, COLUMN_ADDRESS), &address) ||
	    parse_direction(cell_text(decoder, row, COLUMN_DIRECTION), &read))
		return FAILED;

	if (!(decoder->columns.meanings & HAS_COLUMN(ACK)))
		decoder->acks_assumed = true;
	else if (parse_ack(cell_text(decoder, row, COLUMN_ACK), &acknowledged))
		return FAILED;

	if (!count) {
		if (acknowledged && packets->address >= 0 && same_id)
			return fail("a byte of packet %s is missing", id);

		replay_address(decoder->replay, transfer, address, read, acknowledged);
		packets->address = -1;
		return 0;
	}

	/* A row with several bytes is a whole transfer, whatever its packet ID says. */
	if (count > 1)
		same_id = false;
	if (!same_id)
		packets->count++;
	record_byte_gap(packets, cell_parse_time(cell_text(decoder, row, COLUMN_TIME)), same_id);
	snprintf(packets->id, sizeof(packets->id), "%s", id);

	if (!same_id || packets->address != 2 * address + read) {
		packets->id_reused |= same_id;
		replay_address(decoder->replay, transfer, address, read, true);
	}
	packets->address = count == 1 ? 2 * address + read : -1;
	replay_data_bytes(decoder, row, transfer, acknowledged);

	return 0;
}

/*
 * Fails if the whole table has one packet ID but seems to hold several transfers. If two writes
 * were taken for one, the bytes of the second would land in the wrong registers.
 */
static int check_packet_ids(const struct decoder *decoder)
{
	const struct packet_table_state *packets = &decoder->packets;

	if (packets->count == 1 &&
	    (packets->id_reused || packets->longest_gap > NEW_TRANSFER_GAP * packets->shortest_gap))
		return fail("the packet IDs do not tell the transfers apart, as in Logic 2's legacy export; export its data table");

	return 0;
}

/*
 * Returns the bus of a row. A row with an address proves that its analyser decodes I2C, and adds
 * the bus; NULL then follows fail(). For any other row, NULL means that it is not about I2C.
 */
static struct bus *row_bus(struct decoder *decoder, const struct row *row, bool has_address)
{
	const char *name = cell_text(decoder, row, COLUMN_ANALYSER);

	return has_address ? decoder_add_bus(decoder, name) : decoder_find_bus(decoder, name);
}

/* Decodes a row such as "Setup Write to [0x46] + ACK" or "0x13 + ACK". */
static int decode_result_row(struct decoder *decoder, const struct row *row)
{
	const char *text = cell_text(decoder, row, COLUMN_RESULT);
	bool setup = !strncasecmp(text, "Setup ", 6), read, acknowledged;
	struct bus *bus = row_bus(decoder, row, setup);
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

/*
 * Decodes a row that holds a start, a stop, an address or one data byte. Analysers for other
 * protocols have "data" rows too, which are skipped.
 */
static int decode_frame_row(struct decoder *decoder, const struct row *row)
{
	const char *type = cell_text(decoder, row, COLUMN_TYPE);
	const char *ack = cell_text(decoder, row, COLUMN_ACK);
	bool address = !strcasecmp(type, "address"), read, acknowledged = false;
	struct bus *bus = row_bus(decoder, row, address);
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
	if (*ack && cell_parse_bool(ack, &acknowledged))
		return FAILED;
	if (check_cell_is_whole(decoder, row, column) ||
	    cell_parse_byte(cell_text(decoder, row, column), &byte))
		return FAILED;
	if (address && cell_parse_bool(cell_text(decoder, row, COLUMN_DIRECTION), &read))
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
		unsigned int required = layouts[i].required_columns;

		if ((columns->meanings & required) == required)
			return &layouts[i];
	}

	return NULL;
}
