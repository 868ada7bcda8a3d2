/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PROPERTIES_H
#define PROPERTIES_H

#include "base/alloc.h"
#include "round-trip.h"

#define NUM_SELECTORS	12
#define RUN(name)	run(#name, test_##name)

/* What a monitor may be showing. The first is the base, and the second a mode alone. */
extern const struct profile_selector selectors[NUM_SELECTORS];

unsigned int pick(unsigned int count);
void run(const char *name, void (*test)(struct profile *profile, char *text));

void format_properties(void);
void layer_properties(void);

#endif
