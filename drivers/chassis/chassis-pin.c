// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sets an output pin, and makes sure of it.
 *
 * An expander's driver skips a write that agrees with its cache, and that cache may be wrong.
 * It keeps a write that failed or that a stuck bus lost, and it starts from the chip's
 * power-on values, though the chip keeps its latch while Linux restarts. So an expander's
 * pins are read back. The processor's own need none of this, and not all can be read.
 */

#include <linux/gpio/consumer.h>

#include "chassis.h"

/* Returns 1 if the pin is active, 0 if not, or an error, which a read of one pin may hide. */
static int chassis_read_pin(struct gpio_desc *gpio)
{
	unsigned long levels = 0;
	int ret = gpiod_get_array_value_cansleep(1, &gpio, NULL, &levels);

	if (ret < 0)
		return ret;

	return levels & 1;
}

/* Whether an expander's pin surely is not at that level. Some drivers read 0 when they fail. */
bool chassis_pin_differs(struct gpio_desc *gpio, bool active)
{
	return gpiod_cansleep(gpio) && chassis_read_pin(gpio) == !active &&
	       chassis_read_pin(gpio) == !active;
}

/* Returns 0, an error, or 1 if the pin reads back as the other level. */
static int chassis_write_pin(struct gpio_desc *gpio, bool active)
{
	/* Unlike gpiod_set_value(), this tells of an error on every kernel. */
	int ret = gpiod_direction_output(gpio, active);

	if (ret || !gpiod_cansleep(gpio))
		return ret;

	ret = chassis_read_pin(gpio);
	if (ret < 0)
		return ret;

	return ret != active;
}

/* Returns 0 or an error. The pin is never driven away from the level that is wanted. */
int chassis_set_pin(struct gpio_desc *gpio, bool active)
{
	int ret = chassis_write_pin(gpio, active);

	if (ret <= 0)
		return ret;

	/* Asking for the level that the pin has anyway corrects the cached level. */
	gpiod_direction_output(gpio, !active);
	ret = chassis_write_pin(gpio, active);
	if (ret <= 0)
		return ret;

	/* Then the cached direction is wrong, and the pin is an input. */
	gpiod_direction_input(gpio);
	ret = chassis_write_pin(gpio, active);

	return ret > 0 ? -EIO : ret;
}
