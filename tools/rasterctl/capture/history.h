/* SPDX-License-Identifier: GPL-2.0-only */
/* A fixed-size summary of all writes to one chip's registers and controls. */

#ifndef RASTERCTL_HISTORY_H
#define RASTERCTL_HISTORY_H

#include "model/tables.h"

#define MAX_REGS	KB2512_NUM_REGS

/**
 * struct value_history - a summary of the values that were written to one control
 * @written: the control was written at least once; if not, the other members are zero
 * @first: the first value
 * @last: the last value
 * @lowest: the lowest value
 * @highest: the highest value
 * @rises: how many times the value rose before it first fell
 * @peak: the value that those rises reached
 * @rose_with_video_on: one of those rises came while the amplifier was known to be unblanked
 * @fell: the value has fallen at least once
 */
struct value_history {
	bool written;
	int first;
	int last;
	int lowest;
	int highest;
	unsigned long rises;
	int peak;
	bool rose_with_video_on;
	bool fell;
};

/**
 * struct chip_history - a summary of the writes to one chip
 * @fields: the history of each control, indexed like the chip's table
 * @regs: the last byte written to each register
 * @ever_set: for each register, the bits that were 1 in any write
 * @cleared: for each register, the bits that went from 1 to 0
 * @writes: the number of bytes that reached a register
 * @left_out: a bit for each field whose value is in doubt, and has been removed from @fields
 */
struct chip_history {
	struct value_history fields[MAX_FIELDS];
	__u8 regs[MAX_REGS];
	__u8 ever_set[MAX_REGS];
	__u8 cleared[MAX_REGS];
	unsigned long writes;
	__u32 left_out;
};

void history_write(struct chip_history *history, enum chip_kind kind, unsigned int reg, __u8 byte,
		   bool video_on);
void history_leave_out(struct chip_history *history, unsigned int field);
__u8 history_test_bits(const struct chip_history *history, enum chip_kind kind, unsigned int reg);
__u8 history_unused_bits(const struct chip_history *history, enum chip_kind kind, unsigned int reg);

/* Returns the last value written, or UNSET if there was none. */
static inline int value_history_last(const struct value_history *values)
{
	return values->written ? values->last : UNSET;
}

static inline bool value_history_changed(const struct value_history *values)
{
	return values->lowest != values->highest;
}

#endif
