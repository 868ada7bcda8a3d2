/* SPDX-License-Identifier: GPL-2.0-only */
/* Who claims each pin of a Raspberry Pi's header, by the device tree and by config.txt. */

#ifndef RASTERCTL_PINS_H
#define RASTERCTL_PINS_H

#include "base/device-tree.h"
#include "monitor/boot-config.h"

#define HEADER_PINS	28

/**
 * struct pin - one GPIO of the header
 * @owner: the name of the first device or config.txt line that claims it, or NULL
 * @conflicting_owner: that of a second which cannot share it with the first, or NULL
 * @as_gpio: a driver reads or sets it
 * @function: what @owner makes of it, as config.txt writes it: a0 to a8, or op for any use as a
 *	GPIO; NULL if that is not known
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
