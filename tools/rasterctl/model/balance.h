/* SPDX-License-Identifier: GPL-2.0-only */
/* The white balance solver. It does no I/O itself: the caller supplies the readings. */

#ifndef RASTERCTL_BALANCE_H
#define RASTERCTL_BALANCE_H

#include "model/crt-response.h"

enum grey { FULL_WHITE, DARK_GREY, NUM_GREYS };

/* The level of the dark grey, in percent, on an output that can show it */
#define DARK_GREY_LEVEL	25

extern const char * const gun_names[NUM_GUNS];

/**
 * struct balance - the inputs and results of balance_run()
 * @target: the colour that white and dark grey should have
 * @codes: on entry the current gains and cut-offs; on return those of the last reading
 * @measure: sets the reading's codes, shows its grey level and fills in its light; 0 or FAILED
 * @data: passed to @measure
 * @dark_level: the level of the dark grey, in percent
 * @before: the readings of both greys at the start
 * @after: the average readings of both greys at the final codes
 * @readings: the number of readings taken
 */
struct balance {
	struct xy target;
	int codes[NUM_CODES];
	int (*measure)(struct reading *reading, void *data);
	void *data;
	int dark_level;
	struct tristimulus before[NUM_GREYS];
	struct tristimulus after[NUM_GREYS];
	unsigned int readings;
};

int balance_grey_level(const struct balance *balance, enum grey grey);
int balance_run(struct balance *balance);
double balance_luminance_ratio(const struct balance *balance);
int balance_limiting_gun(const struct balance *balance);

#endif
