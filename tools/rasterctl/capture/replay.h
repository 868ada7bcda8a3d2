/* SPDX-License-Identifier: GPL-2.0-only */
/* Plays I2C transfers to the two chips, by each one's own protocol. No I/O. */

#ifndef RASTERCTL_REPLAY_H
#define RASTERCTL_REPLAY_H

#include "capture/history.h"

#define KA2504_ADDRESS		0x6e
#define KB2512_ADDRESS		0x46
#define NUM_I2C_CHIP_KINDS	(KB2512 + 1)
#define MISMATCH_SIZE		256
#define MAX_AMPLIFIER_WRITE	256

#define for_each_i2c_chip_kind(each) \
	for (enum chip_kind each = 0; each < NUM_I2C_CHIP_KINDS; each++)

struct transfer;

/**
 * struct replay_result - what the chips got
 * @chips: by kind
 * @bus: for each, the bus that wrote to it
 * @unanswered: the number of writes that were not acknowledged to their end
 * @pair_writes: that of writes to the KA2504 which consist of several pairs
 * @unpaired: that of longer writes to it which ended in a sub-address
 * @not_pairs_line: the line of the first longer write to the KA2504 that is not pairs, or 0
 * @auto_increment: the sub-address with which all of its registers were written at once, or 0
 * @certain_regs: a bit for each of its registers whose last value holds even if it takes no pairs
 * @mismatch: the first reason why these cannot be the chips, or empty
 * @line: where that stands
 */
struct replay_result {
	struct chip_history chips[NUM_I2C_CHIP_KINDS];
	const struct transfer *bus[NUM_I2C_CHIP_KINDS];
	unsigned long unanswered;
	unsigned long pair_writes;
	unsigned long unpaired;
	unsigned long not_pairs_line;
	__u8 auto_increment;
	unsigned int certain_regs;
	char mismatch[MISMATCH_SIZE];
	unsigned long line;
};

/**
 * struct replay - a capture so far
 * @results: if addresses have 7 bits, and if they have 8. Only the end shows which.
 * @seen: for each address, a mask of 1 for a write and 2 for a read
 * @line: for the caller to keep up to date
 */
struct replay {
	struct replay_result results[2];
	__u8 seen[256];
	unsigned long line;
};

/**
 * struct transfer - what is under way on one bus
 * @replayed: what it counts towards; NULL unless it is a write to one of the chips
 * @kind: that chip
 * @line: the line of its last byte
 * @bytes: the number of its bytes so far
 * @reg: the KB2512's register that gets the next byte
 * @amplifier_bytes: those for the KA2504, whose meaning shows only at the end of the transfer
 */
struct transfer {
	struct replay_result *replayed;
	enum chip_kind kind;
	unsigned long line;
	unsigned long bytes;
	unsigned int reg;
	__u8 amplifier_bytes[MAX_AMPLIFIER_WRITE];
};

void replay_address(struct replay *replay, struct transfer *transfer, int address, bool read,
		    bool acknowledged);
void replay_byte(struct replay *replay, struct transfer *transfer, int byte, bool acknowledged);
void replay_stop(struct transfer *transfer);
bool replay_has_8_bit_addresses(const struct replay *replay);

#endif
