/* SPDX-License-Identifier: GPL-2.0-only */
/* What the decoders of all formats share. */

#ifndef RASTERCTL_DECODER_H
#define RASTERCTL_DECODER_H

#include "capture/columns.h"
#include "capture/replay.h"

#define MAX_BUSES	8
#define LABEL_SIZE	48

/* @id is for programs, and names the first analyser that was known to write this format. */
struct capture_format {
	const char *id;
	const char *description;
};

enum annotation_type {
	ANNOTATION_NONE,
	ANNOTATION_START_OR_STOP,
	ANNOTATION_WRITE_ADDRESS,
	ANNOTATION_READ_ADDRESS,
	ANNOTATION_DATA,
	ANNOTATION_ACK,
	ANNOTATION_NACK,
};

/**
 * struct bus - one of the I2C decoders whose output is in a file
 * @name: as the file calls it
 * @transfer: the one that is under way
 * @pending: the type of an annotation whose ACK or NACK has yet to come
 * @byte: that annotation's address or data
 */
struct bus {
	char name[LABEL_SIZE];
	struct transfer transfer;
	enum annotation_type pending;
	int byte;
};

/* Annotations that wait to be played. @reordered: their sample numbers do not always rise. */
struct annotation_queue {
	struct annotation *annotations;
	size_t count;
	size_t room;
	bool reordered;
};

/**
 * struct packet_table_state - the state of a table of packets, which shows no start conditions
 * @id: the last row's packet ID
 * @address: its address and direction, or -1 after a transfer's end
 * @count: the number of IDs so far
 * @mixed: one of them has stood for more than one transfer
 * @seconds: the last row's time
 * @shortest: the shortest time between two bytes of a packet, or 0
 * @longest: the longest
 */
struct packet_table_state {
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
 * @columns: what a table's columns mean
 * @unfinished: the file ends within the present line
 * @acks_assumed: a table has no column for them
 * @packets: for a table of packets
 * @queue: for annotations as text
 */
struct decoder {
	struct replay *replay;
	struct bus buses[MAX_BUSES];
	unsigned int num_buses;
	struct columns columns;
	bool unfinished;
	bool acks_assumed;
	struct packet_table_state packets;
	struct annotation_queue queue;
};

struct bus *decoder_find_bus(struct decoder *decoder, const char *name);
struct bus *decoder_add_bus(struct decoder *decoder, const char *name);
void decoder_stop(struct decoder *decoder);

#endif
