// SPDX-License-Identifier: GPL-2.0-only
/* HLOCKOUT, the ADD8502's logic inputs, the chassis's pins and the heartbeat, as GPIO lines. */

#include <linux/gpio/machine.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "raster-compat.h"
#include "sim.h"

static bool sim_pin_is_input(enum sim_pin pin)
{
	return pin == SIM_HLOCKOUT || pin == SIM_HSYNC || pin == SIM_VSYNC;
}

static int sim_gpio_get_direction(struct gpio_chip *gpio, unsigned int pin)
{
	return sim_pin_is_input(pin) ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int sim_gpio_input(struct gpio_chip *gpio, unsigned int pin)
{
	return sim_pin_is_input(pin) ? 0 : -EINVAL;
}

/*
 * Sets one of the chassis's output pins. Like an expander's driver that uses regmap, it caches
 * the level even if the write fails, and skips a write of the level that is already cached.
 */
static int sim_set_chassis_pin(struct sim_board *board, enum sim_pin pin, bool high)
{
	struct sim_chassis *chassis = &board->chassis;
	bool fails = READ_ONCE(chassis->fails);

	if (__test_and_set_bit(pin, &chassis->written) && test_bit(pin, &chassis->cached) == high)
		return 0;

	__assign_bit(pin, &chassis->cached, high);
	if (!fails)
		sim_set_pin(board, pin, high);
	sim_chassis_update(board);

	board->safety.by_driver = true;
	sim_safety_check(board);
	board->safety.by_driver = false;

	return fails ? -ENXIO : 0;
}

static int sim_gpio_output(struct gpio_chip *gpio, unsigned int pin, int high)
{
	struct sim_board *board = gpiochip_get_data(gpio);
	int ret = 0;

	if (sim_pin_is_input(pin))
		return -EINVAL;

	if (pin == SIM_HEARTBEAT) {
		sim_set_heartbeat(board, high);
		return 0;
	}

	rt_mutex_lock(&board->lock);
	if (sim_pin_owner(pin) == SIM_CHASSIS)
		ret = sim_set_chassis_pin(board, pin, high);
	else
		sim_set_pin(board, pin, high);
	rt_mutex_unlock(&board->lock);

	return ret;
}

static int sim_gpio_get(struct gpio_chip *gpio, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gpio);

	if (sim_pin_owner(pin) == SIM_CHASSIS && !sim_pin_is_input(pin) &&
	    READ_ONCE(board->chassis.fails))
		return -ENXIO;

	return test_bit(pin, &board->pins);
}

static RASTER_GPIO_SET_TYPE sim_gpio_set(struct gpio_chip *gpio, unsigned int pin, int high)
{
	sim_gpio_output(gpio, pin, high);

	return RASTER_GPIO_SET_OK;
}

static int sim_gpio_to_irq(struct gpio_chip *gpio, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gpio);

	switch (pin) {
	case SIM_HLOCKOUT:
		return board->irq;
	case SIM_HSYNC:
		return board->chassis.h.irq ?: -ENXIO;
	case SIM_VSYNC:
		return board->chassis.v.irq ?: -ENXIO;
	default:
		return -ENXIO;
	}
}

static void sim_gpio_unwire(void *table)
{
	gpiod_remove_lookup_table(table);
}

/* Connects the pins in the mask @pins to the device @consumer, on a board without a device tree. */
static int devm_sim_gpio_wire(struct sim_board *board, const char *consumer, unsigned long pins)
{
	struct gpiod_lookup_table *lookup;
	unsigned int count = 0, pin;

	lookup = devm_kzalloc(board->dev, struct_size(lookup, table, SIM_NUM_PINS + 1), GFP_KERNEL);
	if (!lookup)
		return -ENOMEM;

	lookup->dev_id = consumer;
	pins &= ~board->config.unwired;
	for_each_set_bit(pin, &pins, SIM_NUM_PINS) {
		bool is_capacitor = pin >= SIM_S0 && pin <= SIM_S2;

		lookup->table[count++] =
			GPIO_LOOKUP_IDX(board->gpio.label, pin,
					is_capacitor ? "s-capacitor" : sim_pin_names[pin],
					is_capacitor ? pin - SIM_S0 : 0,
					pin == SIM_PSK ? GPIO_ACTIVE_LOW : GPIO_ACTIVE_HIGH);
	}
	gpiod_add_lookup_table(lookup);

	return devm_add_action_or_reset(board->dev, sim_gpio_unwire, lookup);
}

static void sim_gpio_forget_irq(void *data)
{
	struct sim_board *board = data;

	rt_mutex_lock(&board->lock);
	board->irq = 0;
	rt_mutex_unlock(&board->lock);
}

static int devm_sim_irq_add(struct sim_board *board)
{
	int irq = devm_irq_alloc_desc_from(board->dev, 1, NUMA_NO_NODE);

	if (irq < 0)
		return irq;

	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	irq_modify_status(irq, IRQ_NOREQUEST, IRQ_NOPROBE);
	board->irq = irq;

	return devm_add_action_or_reset(board->dev, sim_gpio_forget_irq, board);
}

int devm_sim_gpio_add(struct sim_board *board)
{
	struct device *dev = board->dev;
	int ret;

	/* Start PSK and CV4 high, as on a board that ties them instead of driving them. */
	set_bit(SIM_PSK, &board->pins);
	set_bit(SIM_CV4, &board->pins);

	if (!board->config.wired && !board->config.chassis && !board->config.heartbeat_pin &&
	    !dev->of_node)
		return 0;

	ret = devm_sim_irq_add(board);
	if (ret)
		return ret;

	board->gpio = (struct gpio_chip){
		.label = dev_name(dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = SIM_NUM_PINS,
		.can_sleep = true,
		.get_direction = sim_gpio_get_direction,
		.direction_input = sim_gpio_input,
		.direction_output = sim_gpio_output,
		.get = sim_gpio_get,
		.set = sim_gpio_set,
		.to_irq = sim_gpio_to_irq,
	};

	ret = devm_gpiochip_add_data(dev, &board->gpio, board);
	if (ret || dev->of_node)
		return ret;

	ret = devm_sim_gpio_wire(board, board->chassis_device, GENMASK(SIM_DEGAUSS, SIM_HSYNC));
	if (ret)
		return ret;

	ret = devm_sim_gpio_wire(board, board->chips[SIM_KB2512].device,
				 (board->config.wired ? BIT(SIM_HLOCKOUT) : 0) |
				 (board->config.heartbeat_pin ? BIT(SIM_HEARTBEAT) : 0));
	if (ret || !board->config.wired)
		return ret;

	return devm_sim_gpio_wire(board, board->chips[SIM_ADD8502].device,
				  GENMASK(SIM_CV4, SIM_PSK));
}
