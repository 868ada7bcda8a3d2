// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "capture/saleae.h"

/* A new transfer puts an address between two bytes, which doubles their distance. */
#define UNEVEN	1.8

enum { PACKET_TIME, PACKET_ID, PACKET_ADDRESS, PACKET_DATA, PACKET_DIRECTION, PACKET_ACK };
enum { RESULT_TIME, RESULT_NAME, RESULT_TEXT };
enum { FRAME_TIME, FRAME_NAME, FRAME_TYPE, FRAME_ACK, FRAME_ADDRESS, FRAME_READ, FRAME_DATA };

static const char *cell(const struct decoder *decoder, const struct row *row, int heading)
{
	return row_cell(row, decoder->columns[heading]);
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
	*read = !strcasecmp(text, "Read");
	if (*read || !strcasecmp(text, "Write"))
		return 0;

	return fail("'%s' is neither Read nor Write", text);
}

/* The last cell of a file that was cut short may be the first half of a number. */
static int parse_data(const struct decoder *decoder, const struct row *row, int heading, int *byte)
{
	const char *text = cell(decoder, row, heading);

	if (decoder->unfinished && decoder->columns[heading] == row->count - 1 &&
	    strlen(text) < (strncasecmp(text, "0x", 2) ? strlen("255") : strlen("0xff")))
		return fail("'%s' may be a part of a number", text);

	return cell_byte(text, byte);
}

static void time_packet(struct packets *packets, double seconds, bool within)
{
	double gap = seconds - packets->seconds;

	if (within && gap > 0) {
		packets->shortest = fmin(packets->shortest ?: gap, gap);
		packets->longest = fmax(packets->longest, gap);
	}
	packets->seconds = seconds;
}

/* A row for each data byte, or one without data for an address that was not acknowledged */
static int packet_row(struct decoder *decoder, const struct row *row)
{
	struct transfer *transfer = &decoder_add_bus(decoder, "")->transfer;
	struct packets *packets = &decoder->packets;
	const char *id = cell(decoder, row, PACKET_ID);
	bool has_data = *cell(decoder, row, PACKET_DATA), read, acknowledged;
	bool within = packets->count && !strncmp(id, packets->id, LABEL_SIZE - 1);
	int address, byte = 0;

	if (cell_byte(cell(decoder, row, PACKET_ADDRESS), &address) ||
	    parse_direction(cell(decoder, row, PACKET_DIRECTION), &read) ||
	    parse_ack(cell(decoder, row, PACKET_ACK), &acknowledged) ||
	    (has_data && parse_data(decoder, row, PACKET_DATA, &byte)))
		return FAILED;

	if (!has_data) {
		if (acknowledged && packets->address >= 0 && within)
			return fail("a byte of packet %s is missing", id);

		replay_address(decoder->replay, transfer, address, read, acknowledged);
		packets->address = -1;
		return 0;
	}

	packets->count += !within;
	time_packet(packets, cell_seconds(cell(decoder, row, PACKET_TIME)), within);
	snprintf(packets->id, sizeof(packets->id), "%s", id);

	if (!within || packets->address != 2 * address + read) {
		packets->mixed |= within;
		replay_address(decoder->replay, transfer, address, read, true);
	}
	packets->address = 2 * address + read;
	replay_byte(decoder->replay, transfer, byte, acknowledged);

	return 0;
}

/* Two writes that are taken for one would land in the wrong registers. */
static int packet_end(const struct decoder *decoder)
{
	const struct packets *packets = &decoder->packets;

	if (packets->count == 1 &&
	    (packets->mixed || packets->longest > UNEVEN * packets->shortest))
		return fail("the packet IDs do not tell the transfers apart, as in Logic 2's legacy export; export its data table");

	return 0;
}

/* "Setup Write to [0x46] + ACK", and then "0x13 + ACK" */
static int result_row(struct decoder *decoder, const struct row *row)
{
	const char *text = cell(decoder, row, RESULT_TEXT), *name = cell(decoder, row, RESULT_NAME);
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
		if (cell_byte(number, &byte))
			return FAILED;

		replay_byte(decoder->replay, &bus->transfer, byte, acknowledged);
		return 0;
	}

	if (sscanf(text + 6, "%7s %*s [%47[^]]", direction, number) != 2)
		return fail("'%s' has no address", text);
	if (parse_direction(direction, &read) || cell_byte(number, &byte))
		return FAILED;

	replay_address(decoder->replay, &bus->transfer, byte, read, acknowledged);

	return 0;
}

/* A row for each condition, address and byte. Other kinds of analyser have "data" rows too. */
static int frame_row(struct decoder *decoder, const struct row *row)
{
	const char *type = cell(decoder, row, FRAME_TYPE), *name = cell(decoder, row, FRAME_NAME);
	const char *ack = cell(decoder, row, FRAME_ACK);
	bool address = !strcasecmp(type, "address"), read, acknowledged = false;
	struct bus *bus = (address ? decoder_add_bus : decoder_find_bus)(decoder, name);
	int byte;

	if (!bus)
		return address ? FAILED : 0;
	if (!strcasecmp(type, "start") || !strcasecmp(type, "stop")) {
		replay_stop(&bus->transfer);
		return 0;
	}

	if (!address && strcasecmp(type, "data"))
		return fail("'%s' is not start, address, data or stop", type);
	if ((*ack && cell_truth(ack, &acknowledged)) ||
	    parse_data(decoder, row, address ? FRAME_ADDRESS : FRAME_DATA, &byte) ||
	    (address && cell_truth(cell(decoder, row, FRAME_READ), &read)))
		return FAILED;

	if (address)
		replay_address(decoder->replay, &bus->transfer, byte, read, acknowledged);
	else
		replay_byte(decoder->replay, &bus->transfer, byte, acknowledged);

	return 0;
}

const struct table_format saleae_formats[] = {
	{ "Saleae Logic 1 packets",
	  { "Time [s]", "Packet ID", "Address", "Data", "Read/Write", "ACK/NAK" },
	  packet_row, packet_end },
	{ "Saleae Logic 1 decoded results",
	  { "Time [s]", "Analyzer Name", "Decoded Protocol Result" }, result_row },
	{ "Saleae Logic 2 table",
	  { "start_time", "name", "type", "ack", "address", "read", "data" }, frame_row },
	{ }
};
