/* SPDX-License-Identifier: GPL-2.0-only */
/* The I2C expanders on which the device tree puts a chassis's outputs. */

#ifndef RASTERCTL_EXPANDERS_H
#define RASTERCTL_EXPANDERS_H

#include <stdbool.h>

bool is_expander_of(const char *device_dir, const char *chassis_dir);

#endif
