/* SPDX-License-Identifier: GPL-2.0-only */
/* Replays captured I2C transfers to the KA2504 and KB2512, each by its own protocol. No I/O. */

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
 * struct replay_result - what the chips received
 * @chips: the history of each chip, indexed by its kind
 * @bus: for each chip, the transfer of the bus that wrote to it
 * @unacknowledged: the number of writes that were not acknowledged to their end
 * @pair_writes: the number of writes to the KA2504 that consist of several pairs
 * @odd_length_writes: the number of KA2504 writes that end in a sub-address after whole pairs
 * @not_pairs_line: the line of the first longer write to the KA2504 that is not pairs, or 0
 * @auto_increment: the sub-address that wrote all KA2504 registers at once, or 0
 * @certain_regs: a bit for each KA2504 register whose last value is right, pairs or not
 * @mismatch: the first reason why the traffic cannot be for these chips, or empty
 * @mismatch_line: the line of the file to which @mismatch refers
 */
struct replay_result {
	struct chip_history chips[NUM_I2C_CHIP_KINDS];
	const struct transfer *bus[NUM_I2C_CHIP_KINDS];
	unsigned long unacknowledged;
	unsigned long pair_writes;
	unsigned long odd_length_writes;
	unsigned long not_pairs_line;
	__u8 auto_increment;
	unsigned int certain_regs;
	char mismatch[MISMATCH_SIZE];
	unsigned long mismatch_line;
};

/**
 * struct replay - the state of replaying one capture
 * @result_7_bit: the result if addresses have 7 bits
 * @result_8_bit: the result if they have 8; only the whole capture shows which applies
 * @seen: for each address, a mask of SEEN_WRITE and SEEN_READ
 * @line: the current line of the file, which the caller keeps up to date
 */
struct replay {
	struct replay_result result_7_bit;
	struct replay_result result_8_bit;
	__u8 seen[256];
	unsigned long line;
};

/**
 * struct transfer - the transfer in progress on one bus
 * @replayed: the result that it counts towards; NULL unless it is a write to one of the chips
 * @kind: the chip that it writes to
 * @line: the line of the file that held its latest byte
 * @bytes: the number of bytes after the address so far
 * @reg: the KB2512 register that gets the next byte
 * @amplifier_bytes: the bytes for the KA2504, which can be interpreted only once all are known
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
