/* SPDX-License-Identifier: GPL-2.0-only */
/* Who claims each pin of a Raspberry Pi's header, by the device tree. */

#ifndef RASTERCTL_PINS_H
#define RASTERCTL_PINS_H

#include "monitor/tree.h"

#define HEADER_PINS	28

/* @owner is the first device to claim it and @rival the second; each may be NULL. */
struct pin {
	const struct node *owner;
	const struct node *rival;
	bool as_gpio;
};

void pins_read(const struct tree *tree, struct pin pins[HEADER_PINS]);

#endif
