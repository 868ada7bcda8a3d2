// SPDX-License-Identifier: GPL-2.0-only
/* The KB2512's HLOCKOUT and the ADD8502's logic inputs, as GPIO lines. */

#include <linux/gpio/machine.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "raster-compat.h"
#include "sim.h"

static const char * const sim_pin_names[SIM_NUM_PINS] = {
	[SIM_HLOCKOUT] = "hlock",
	[SIM_PSK] = "psk",
	[SIM_GS1] = "gs1",
	[SIM_GS2] = "gs2",
	[SIM_REV1] = "rev1",
	[SIM_REV2] = "rev2",
	[SIM_CM] = "cm",
	[SIM_CV4] = "cv4",
};

void sim_set_pin(struct sim_board *board, enum sim_pin pin, bool high)
{
	if (test_bit(pin, &board->pins) == high)
		return;

	assign_bit(pin, &board->pins, high);
	sim_log_level(board, pin == SIM_HLOCKOUT ? SIM_KB2512 : SIM_ADD8502, sim_pin_names[pin],
		      high);

	if (pin == SIM_HLOCKOUT && board->irq)
		generic_handle_irq_safe(board->irq);
}

static int sim_gpio_get_direction(struct gpio_chip *gpio, unsigned int pin)
{
	return pin == SIM_HLOCKOUT ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int sim_gpio_input(struct gpio_chip *gpio, unsigned int pin)
{
	return pin == SIM_HLOCKOUT ? 0 : -EINVAL;
}

static int sim_gpio_output(struct gpio_chip *gpio, unsigned int pin, int high)
{
	struct sim_board *board = gpiochip_get_data(gpio);

	if (pin == SIM_HLOCKOUT)
		return -EINVAL;

	rt_mutex_lock(&board->lock);
	sim_set_pin(board, pin, high);
	rt_mutex_unlock(&board->lock);

	return 0;
}

static int sim_gpio_get(struct gpio_chip *gpio, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gpio);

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

	return pin == SIM_HLOCKOUT ? board->irq : -ENXIO;
}

static void sim_gpio_unwire(void *table)
{
	gpiod_remove_lookup_table(table);
}

/* Without a device tree: connects pins @first to @last to the device @consumer. */
static int devm_sim_gpio_wire(struct sim_board *board, const char *consumer, enum sim_pin first,
			      enum sim_pin last)
{
	struct gpiod_lookup_table *lookup;

	lookup = devm_kzalloc(board->dev, struct_size(lookup, table, last - first + 2), GFP_KERNEL);
	if (!lookup)
		return -ENOMEM;

	lookup->dev_id = consumer;
	for (unsigned int pin = first; pin <= last; pin++) {
		struct gpiod_lookup entry =
			GPIO_LOOKUP(board->gpio.label, pin, sim_pin_names[pin],
				    pin == SIM_PSK ? GPIO_ACTIVE_LOW : GPIO_ACTIVE_HIGH);

		lookup->table[pin - first] = entry;
	}
	gpiod_add_lookup_table(lookup);

	return devm_add_action_or_reset(board->dev, sim_gpio_unwire, lookup);
}

static void sim_gpio_silence(void *data)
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

	return devm_add_action_or_reset(board->dev, sim_gpio_silence, board);
}

int devm_sim_gpio_add(struct sim_board *board)
{
	struct device *dev = board->dev;
	int ret;

	/* As a board straps the pins that it does not drive */
	set_bit(SIM_PSK, &board->pins);
	set_bit(SIM_CV4, &board->pins);

	if (!board->config.wired && !dev->of_node)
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

	ret = devm_sim_gpio_wire(board, board->chips[SIM_KB2512].device, SIM_HLOCKOUT,
				 SIM_HLOCKOUT);
	if (ret)
		return ret;

	return devm_sim_gpio_wire(board, board->chips[SIM_ADD8502].device, SIM_PSK, SIM_CV4);
}
