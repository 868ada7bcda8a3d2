/* SPDX-License-Identifier: GPL-2.0-only */
/* What the decoders of all formats share. */

#ifndef RASTERCTL_DECODER_H
#define RASTERCTL_DECODER_H

#include "capture/cells.h"
#include "capture/replay.h"

#define MAX_BUSES	8
#define MAX_COLUMNS	7
#define LABEL_SIZE	48

/* A byte whose ACK stands on a line of its own */
enum pending { NOTHING, WRITE_ADDRESS, READ_ADDRESS, DATA };

/* One analyser of those in a file. @byte is the one that is @pending. */
struct bus {
	char name[LABEL_SIZE];
	struct transfer transfer;
	enum pending pending;
	int byte;
};

/**
 * struct packets - what Logic 1's table, which has no start conditions, needs remembered
 * @id: the last row's packet ID
 * @address: its address and direction, or -1 after a transfer's end
 * @count: the number of IDs so far
 * @mixed: one of them has stood for more than one transfer
 * @seconds: the last row's time
 * @shortest: the shortest time between two bytes of a packet, or 0
 * @longest: the longest
 */
struct packets {
	char id[LABEL_SIZE];
	int address;
	unsigned long count;
	bool mixed;
	double seconds;
	double shortest;
	double longest;
};

/**
 * struct decoder - one file's
 * @replay: gets the transfers
 * @buses: those that have been seen
 * @num_buses: how many
 * @columns: where each of the format's headings stands, or -1
 * @unfinished: the file ends within the present line
 * @packets: for that format
 */
struct decoder {
	struct replay *replay;
	struct bus buses[MAX_BUSES];
	unsigned int num_buses;
	int columns[MAX_COLUMNS];
	bool unfinished;
	struct packets packets;
};

/**
 * struct table_format - an export with a row of headings
 * @name: for people
 * @headings: by which it is known. The first is the time's, and may be missing.
 * @row: decodes one; 0 or FAILED
 * @end: checks the whole; may be NULL
 */
struct table_format {
	const char *name;
	const char *headings[MAX_COLUMNS];
	int (*row)(struct decoder *decoder, const struct row *row);
	int (*end)(const struct decoder *decoder);
};

struct bus *decoder_find_bus(struct decoder *decoder, const char *name);
struct bus *decoder_add_bus(struct decoder *decoder, const char *name);
void decoder_stop(struct decoder *decoder);

#endif
