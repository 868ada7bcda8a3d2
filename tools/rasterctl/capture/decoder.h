/* SPDX-License-Identifier: GPL-2.0-only */
/* The decoding state that all capture formats share. */

#ifndef RASTERCTL_DECODER_H
#define RASTERCTL_DECODER_H

#include "capture/columns.h"
#include "capture/replay.h"

#define MAX_BUSES	8
#define LABEL_SIZE	48

/*
 * The names of a file format. @id is for JSON output, and names the first analyser that was known
 * to write the format. @description is for the user.
 */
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
 * struct bus - one of the I2C decoders whose output is in the file
 * @name: the decoder's name in the file
 * @transfer: the transfer in progress
 * @pending: the type of the annotation that is waiting for its ACK or NACK
 * @byte: the address or data of that annotation
 */
struct bus {
	char name[LABEL_SIZE];
	struct transfer transfer;
	enum annotation_type pending;
	int byte;
};

/**
 * struct annotation_queue - annotations that wait to be sorted and replayed
 * @annotations: the annotations, in the order of the file
 * @count: the number of @annotations
 * @capacity: the number for which memory is allocated
 * @reordered: their sample numbers are out of order
 */
struct annotation_queue {
	struct annotation *annotations;
	size_t count;
	size_t capacity;
	bool reordered;
};

/**
 * struct packet_table_state - the state of a table of packets, which shows no start conditions
 * @id: the previous row's packet ID
 * @address: the previous row's address * 2, plus 1 for a read; -1 once its transfer has ended
 * @count: the number of packets so far
 * @id_reused: one packet ID has covered more than one transfer
 * @seconds: the previous row's time
 * @shortest_gap: the shortest time between two bytes of a packet, or 0
 * @longest_gap: the longest time between two bytes of a packet
 */
struct packet_table_state {
	char id[LABEL_SIZE];
	int address;
	unsigned long count;
	bool id_reused;
	double seconds;
	double shortest_gap;
	double longest_gap;
};

/**
 * struct decoder - the state of decoding one file
 * @replay: receives the transfers
 * @buses: the buses seen so far
 * @num_buses: the number of @buses
 * @columns: the meanings of a table's columns
 * @unfinished: the current line is the last, and has no line ending
 * @acks_assumed: the table has no column for ACKs
 * @packets: used only for a table of packets
 * @queue: used only for annotations as text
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
