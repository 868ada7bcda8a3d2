/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ADD8502_WORDS_H
#define ADD8502_WORDS_H

#include <linux/types.h>

#define ADD8502_MAX_WORDS	3

/* Table II. All but the two loads and the sleep wake the chip. */
enum add8502_command {
	ADD8502_LOAD_A = 0x1,
	ADD8502_LOAD_B = 0x2,
	ADD8502_UPDATE = 0x8,
	ADD8502_LOAD_A_UPDATE = 0x9,
	ADD8502_LOAD_B_UPDATE = 0xa,
	ADD8502_SLEEP = 0xe,
	ADD8502_LOAD_BOTH_UPDATE = 0xf,
};

struct add8502_word {
	enum add8502_command command;
	unsigned int code;
};

/* The input registers, which the DAC registers equal whenever it is awake */
struct add8502_dac_state {
	unsigned int a;
	unsigned int b;
	bool asleep;
};

unsigned int add8502_plan_words(struct add8502_dac_state *in_chip, bool needs_rewrite,
				const struct add8502_dac_state *want, struct add8502_word *words);

#endif
