/* SPDX-License-Identifier: GPL-2.0-only */
/* What the property tests share: the random numbers and the selectors. */

#ifndef PROPERTIES_H
#define PROPERTIES_H

#include "base/alloc.h"
#include "round-trip.h"

#define NUM_SELECTORS	12
/* Indices into selectors[] */
#define BASE_ONLY	0
#define VGA_MODE_ONLY	1
#define ALL_LAYERS	3	/* a mode, a signal and a preset */
#define UNIQUE_SIGNAL	5	/* no other selector has its polarities */
#define UNIQUE_PRESET	9	/* no other selector has its preset */

/* The combinations of mode, signal and preset that the tests use */
extern const struct profile_selector selectors[NUM_SELECTORS];

unsigned int random_below(unsigned int count);
struct profile_selector random_part(const struct profile_selector *selector);

#endif
