/* SPDX-License-Identifier: GPL-2.0-only */
/* Plays I2C transfers to the two chips, by each one's own protocol. No I/O. */

#ifndef RASTERCTL_REPLAY_H
#define RASTERCTL_REPLAY_H

#include "capture/history.h"

#define KA2504_ADDRESS	0x6e
#define KB2512_ADDRESS	0x46
#define NUM_I2C_KINDS	(KB2512 + 1)
#define OBJECTION_SIZE	256

#define for_each_i2c_kind(each) for (enum kind each = 0; each < NUM_I2C_KINDS; each++)

struct transfer;

/**
 * struct outcome - what the chips got
 * @chips: by kind
 * @bus: for each, the bus that wrote to it
 * @unanswered: the number of writes that were not acknowledged to their end
 * @unpaired: that of writes to the KA2504 which ended in a sub-address
 * @objection: the first reason why these cannot be the chips, or empty
 * @line: where that stands
 * @not_pairs: it is that the amplifier does not get pairs
 */
struct outcome {
	struct history chips[NUM_I2C_KINDS];
	const struct transfer *bus[NUM_I2C_KINDS];
	unsigned long unanswered;
	unsigned long unpaired;
	char objection[OBJECTION_SIZE];
	unsigned long line;
	bool not_pairs;
};

/**
 * struct replay - a capture so far
 * @outcomes: if addresses have 7 bits, and if they have 8. Only the end shows which.
 * @seen: for each address, a mask of 1 for a write and 2 for a read
 * @line: for the caller to keep up to date
 */
struct replay {
	struct outcome outcomes[2];
	__u8 seen[256];
	unsigned long line;
};

/* What is under way on one bus. @outcome is NULL unless it is a write to a chip. */
struct transfer {
	struct outcome *outcome;
	enum kind kind;
	unsigned long bytes;
	unsigned int reg;
};

void replay_address(struct replay *replay, struct transfer *transfer, int address, bool read,
		    bool acknowledged);
void replay_byte(struct replay *replay, struct transfer *transfer, int byte, bool acknowledged);
void replay_stop(struct transfer *transfer);
bool replay_has_8_bits(const struct replay *replay);

#endif
