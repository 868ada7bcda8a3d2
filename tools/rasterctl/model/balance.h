/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the gains and cut-offs that give white and dark grey one colour. It does no I/O itself. */

#ifndef RASTERCTL_BALANCE_H
#define RASTERCTL_BALANCE_H

#include "model/crt-response.h"

enum grey { FULL_WHITE, DARK_GREY, NUM_GREYS };

/* The level of the dark grey, in percent, on an output that can show it */
#define DARK_GREY_LEVEL	25

extern const char * const gun_names[NUM_GUNS];

/**
 * struct balance - one run
 * @target: the colour
 * @codes: the present ones; afterwards those of the last reading
 * @measure: sets a sample's codes, shows its grey and fills in its light; 0 or FAILED
 * @data: for @measure
 * @dark_level: the level of the dark grey, in percent
 * @before: what the meter read at the start
 * @after: and on average at the last codes
 * @readings: how many it took
 */
struct balance {
	struct xy target;
	int codes[NUM_CODES];
	int (*measure)(struct sample *sample, void *data);
	void *data;
	int dark_level;
	struct light before[NUM_GREYS];
	struct light after[NUM_GREYS];
	unsigned int readings;
};

int balance_grey_level(const struct balance *balance, enum grey grey);
int balance_run(struct balance *balance);
double balance_luminance(const struct balance *balance);
int balance_limiting_gun(const struct balance *balance);

#endif
