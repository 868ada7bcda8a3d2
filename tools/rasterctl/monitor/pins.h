/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Works out which device uses each GPIO of a Raspberry Pi's header, from the device tree and
 * config.txt, so that doctor can report conflicts.
 */

#ifndef RASTERCTL_PINS_H
#define RASTERCTL_PINS_H

#include "base/device-tree.h"
#include "monitor/boot-config.h"

#define HEADER_PINS	28

/**
 * struct pin - one GPIO of the header
 * @owner: the name of the first device or gpio= line that claims the pin, or NULL
 * @conflicting_owner: the name of a second one that cannot share the pin with @owner, or NULL
 * @as_gpio: a driver uses the pin as a GPIO
 * @function: the function that @owner gives the pin, in the notation of config.txt: a0 to a8,
 *	or op for any use as a GPIO; NULL if it is not known
 */
struct pin {
	const char *owner;
	const char *conflicting_owner;
	bool as_gpio;
	const char *function;
};

void pins_read(const struct device_tree *tree, const struct boot_config *config,
	       struct pin pins[HEADER_PINS]);

#endif
