/* SPDX-License-Identifier: GPL-2.0-only */
/* An ADD8502's supply and mask, as its IIO device shows them. */

#ifndef RASTERCTL_LADDER_H
#define RASTERCTL_LADDER_H

#include "model/curves.h"
#include "monitor/chip.h"

struct ladder ladder_of(const struct chip *chip);

#endif
