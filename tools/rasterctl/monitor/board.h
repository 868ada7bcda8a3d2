/* SPDX-License-Identifier: GPL-2.0-only */
/* What the board describes, with or without a driver, and where it is. */

#ifndef RASTERCTL_BOARD_H
#define RASTERCTL_BOARD_H

#include <glob.h>
#include <stdbool.h>
#include <stdint.h>

#include "monitor/chip.h"

/* @hz is 0 if it is not known. @by_delay: the processor makes the clock itself. */
struct bus_clock {
	uint32_t hz;
	bool by_delay;
};

bool board_describes(const char *dir, enum chip_kind kind);
bool board_has_driver(const char *dir);
void board_devices(enum chip_kind kind, glob_t *found);
char *board_monitor_name(enum chip_kind kind, const char *device);
bool board_has_chip(enum chip_kind kind, const char *monitor_name);
char *board_place(const char *monitor_name);
bool board_has_place(const char *place);
struct bus_clock board_bus_clock(const struct chip *chip);

/* Returns whether the device tree puts a chassis's outputs on this I2C expander. */
bool board_is_expander_of(const char *device_dir, const char *chassis_dir);

#endif
