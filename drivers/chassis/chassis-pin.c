// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sets an output pin, and verifies it if it is on an expander.
 *
 * An expander's driver skips a write that agrees with its cache, and that cache may be wrong.
 * The cache keeps a write that failed or that a stuck bus lost. It also starts from the chip's
 * power-on values, although the chip keeps its latch while Linux restarts. So an expander's
 * pins are read back. The processor's own pins need none of this, and not all of them can be
 * read.
 */

#include <linux/gpio/consumer.h>

#include "chassis.h"

/*
 * Returns 1 if the pin is active, 0 if it is not, or an error. It uses the array call, because
 * the call for a single pin may hide an error.
 */
static int chassis_read_pin(struct gpio_desc *gpio)
{
	unsigned long levels = 0;
	int ret = gpiod_get_array_value_cansleep(1, &gpio, NULL, &levels);

	if (ret < 0)
		return ret;

	return levels & 1;
}

/*
 * Returns whether the pin is on an expander and is certainly not at the level @active. It reads
 * twice, because some drivers return 0 for a failed read.
 */
bool chassis_pin_differs(struct gpio_desc *gpio, bool active)
{
	return gpiod_cansleep(gpio) && chassis_read_pin(gpio) == !active &&
	       chassis_read_pin(gpio) == !active;
}

/* Writes a pin once. Returns 0, an error, or 1 if the pin reads back at the other level. */
int chassis_write_pin(struct gpio_desc *gpio, bool active)
{
	/* Unlike gpiod_set_value(), this call reports an error on every kernel version. */
	int ret = gpiod_direction_output(gpio, active);

	if (ret || !gpiod_cansleep(gpio))
		return ret;

	ret = chassis_read_pin(gpio);
	if (ret < 0)
		return ret;

	return ret != active;
}

/*
 * Sets a pin, and corrects the expander driver's cache if the write has no effect. Returns 0 or
 * an error. The pin is driven to the other level only after it has read back at that level.
 */
int chassis_set_pin(struct gpio_desc *gpio, bool active)
{
	int ret = chassis_write_pin(gpio, active);

	if (ret <= 0)
		return ret;

	/* The cached level may be wrong. Asking for the level that the pin has corrects it. */
	gpiod_direction_output(gpio, !active);
	ret = chassis_write_pin(gpio, active);
	if (ret <= 0)
		return ret;

	/* That did not help, so the cached direction is wrong and the pin is really an input. */
	gpiod_direction_input(gpio);
	ret = chassis_write_pin(gpio, active);

	return ret > 0 ? -EIO : ret;
}

/*
 * Like chassis_set_pin(), but certain to notice an expander that does not answer. The pin may be
 * at the other level for a moment.
 *
 * Linux 6.1's MCP23008 driver returns a low level for a failed read, so a low level that reads
 * back proves nothing. But whatever the cache holds, one of two opposite writes is sent.
 */
int chassis_force_pin(struct gpio_desc *gpio, bool active)
{
	bool low = active == !!gpiod_is_active_low(gpio);

	if (low && gpiod_cansleep(gpio)) {
		int ret = gpiod_direction_output(gpio, !active);

		if (ret)
			return ret;
	}

	return chassis_set_pin(gpio, active);
}
