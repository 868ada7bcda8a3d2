/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef KA2504_BOARD_H
#define KA2504_BOARD_H

#include "raster.h"

void ka2504_check_clock(struct i2c_client *client);

#endif
