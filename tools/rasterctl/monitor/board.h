/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds out from sysfs and the device tree which chips the computer is configured to have, and
 * where they are connected. Unlike chip-list.h, this also sees chips that have no driver bound.
 */

#ifndef RASTERCTL_BOARD_H
#define RASTERCTL_BOARD_H

#include <glob.h>
#include <stdbool.h>
#include <stdint.h>

#include "monitor/chip.h"

/**
 * struct bus_clock - the clock of an I2C bus
 * @hz: its frequency, or 0 if that is not known
 * @by_delay: the bus is bit-banged by i2c-gpio, whose delay sets the frequency
 */
struct bus_clock {
	uint32_t hz;
	bool by_delay;
};

bool board_device_is_kind(const char *dir, enum chip_kind kind);
bool board_has_driver(const char *dir);
void board_list_devices(enum chip_kind kind, glob_t *found);
char *board_monitor_name(enum chip_kind kind, const char *device);
bool board_has_chip(enum chip_kind kind, const char *monitor_name);
char *board_place(const char *monitor_name);
bool board_has_place(const char *place);
struct bus_clock board_bus_clock(const struct chip *chip);
bool board_is_expander_of(const char *device_dir, const char *chassis_dir);
bool board_output_is_off(const char *connector);

#endif
