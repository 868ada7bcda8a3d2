/* SPDX-License-Identifier: GPL-2.0-only */
/* The exports of Saleae's Logic 1 and Logic 2. */

#ifndef RASTERCTL_SALEAE_H
#define RASTERCTL_SALEAE_H

#include "capture/decoder.h"

/* Ends with an entry without a name. */
extern const struct table_format saleae_formats[];

#endif
