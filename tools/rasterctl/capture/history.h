/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip's registers and controls went through, in a fixed amount of memory. */

#ifndef RASTERCTL_HISTORY_H
#define RASTERCTL_HISTORY_H

#include "model/tables.h"

#define MAX_REGS	KB2512_NUM_REGS

/**
 * struct value_history - one control's codes
 * @written: there were any; nothing else is valid without
 * @first: the first
 * @last: the last
 * @lowest: the lowest
 * @highest: the highest
 * @rises: how often it rose before it first fell
 * @top: where that took it
 * @rose_with_video_on: it did so while the amplifier was known to let video through
 * @fell: it has fallen
 */
struct value_history {
	bool written;
	int first;
	int last;
	int lowest;
	int highest;
	unsigned long rises;
	int top;
	bool rose_with_video_on;
	bool fell;
};

/**
 * struct chip_history - one chip's
 * @fields: by its table
 * @regs: each register's last byte
 * @ever_set: the bits that were 1 in any byte
 * @cleared: those that went from 1 to 0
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

/* The last code, or UNSET */
static inline int value_history_last(const struct value_history *values)
{
	return values->written ? values->last : UNSET;
}

static inline bool value_history_changed(const struct value_history *values)
{
	return values->lowest != values->highest;
}

#endif
