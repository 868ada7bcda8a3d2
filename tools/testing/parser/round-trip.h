/* SPDX-License-Identifier: GPL-2.0-only */
/* The profile fuzz target and its parser, which the property tests use too. */

#ifndef ROUND_TRIP_H
#define ROUND_TRIP_H

#include <stdint.h>

#include "profile/syntax.h"

struct profile *parse_bytes(const void *bytes, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
