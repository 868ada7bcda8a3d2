/* SPDX-License-Identifier: GPL-2.0-only */
/* What the board describes, with or without a driver, and where it is. */

#ifndef RASTERCTL_BOARD_H
#define RASTERCTL_BOARD_H

#include <glob.h>
#include <stdint.h>

#include "monitor/chip.h"

bool board_describes(const char *dir, enum kind kind);
void board_devices(enum kind kind, glob_t *found);
char *board_monitor_name(enum kind kind, const char *device);
char *board_place(const char *monitor);
bool board_has_place(const char *place);
uint32_t board_bus_hz(const struct chip *chip);

#endif
