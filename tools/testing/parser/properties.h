/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PROPERTIES_H
#define PROPERTIES_H

#include "base/alloc.h"
#include "round-trip.h"

#define NUM_MODES	4
#define RUN(name)	run(#name, test_##name)

/* The first is the base, and no profile has a section for the last. */
extern const struct mode modes[NUM_MODES];

unsigned int pick(unsigned int count);
void run(const char *name, void (*test)(struct profile *profile, char *text));

void format_properties(void);
void layer_properties(void);

#endif
