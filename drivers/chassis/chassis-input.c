// SPDX-License-Identifier: GPL-2.0-only
/* Times the edges on a sync input, and masks one that has too many. */

#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/math64.h>

#include "chassis.h"

/* An input is masked when this many edges have come faster than any monitor's sync. */
#define CHASSIS_OVERRUN_EDGES		32
/* It stays masked for this long, so that it costs no more interrupts than a good input. */
#define CHASSIS_MASK_MS		60

/* Returns the place in the ring buffer for the edge with the serial number @number. */
static ktime_t *chassis_edge_slot(struct chassis_input *input, u64 number)
{
	return &input->edges[number & (CHASSIS_EDGES - 1)];
}

/* Records the time of an edge, and masks the input if edges come too fast. */
static irqreturn_t chassis_irq(int irq, void *data)
{
	struct chassis_input *input = data;
	ktime_t now = ktime_get();
	bool overrun;

	raw_spin_lock(&input->lock);
	overrun = !input->masked && input->count >= CHASSIS_OVERRUN_EDGES &&
		  ktime_sub(now, *chassis_edge_slot(input, input->count - CHASSIS_OVERRUN_EDGES)) <
		  input->overrun_ns;
	*chassis_edge_slot(input, input->count++) = now;
	if (overrun)
		input->masked = true;
	raw_spin_unlock(&input->lock);

	if (overrun)
		disable_irq_nosync(irq);

	return IRQ_HANDLED;
}

static void chassis_unmask(struct chassis_input *input)
{
	/* Wait for the handler, which may have set the flag but not yet disabled the interrupt. */
	synchronize_irq(input->irq);

	raw_spin_lock_irq(&input->lock);
	input->count = 0;
	input->masked = false;
	raw_spin_unlock_irq(&input->lock);

	input->unmask_at = 0;
	enable_irq(input->irq);
}

void chassis_input_stop(struct chassis_input *input)
{
	bool masked;

	if (!input->irq)
		return;

	raw_spin_lock_irq(&input->lock);
	masked = input->masked;
	input->masked = true;
	raw_spin_unlock_irq(&input->lock);

	if (!masked)
		disable_irq(input->irq);
}

void chassis_input_start(struct chassis_input *input)
{
	if (!input->irq)
		return;

	chassis_input_stop(input);
	chassis_meter_start(&input->meter, ktime_get());
	chassis_unmask(input);
}

/*
 * Gives the meter the newest edges, or unmasks a masked input when its time is up. @ages is
 * scratch space for CHASSIS_EDGES values.
 */
void chassis_input_update(struct chassis_input *input, u32 *ages)
{
	unsigned int count;
	ktime_t now;
	bool masked;

	raw_spin_lock_irq(&input->lock);
	now = ktime_get();
	masked = input->masked;
	for (count = 0; count < CHASSIS_EDGES && count < input->count; count++) {
		s64 age = ktime_sub(now, *chassis_edge_slot(input, input->count - 1 - count));

		if (age > CHASSIS_WINDOW_MS * NSEC_PER_MSEC)
			break;
		ages[count] = age;
	}
	raw_spin_unlock_irq(&input->lock);

	if (!masked) {
		chassis_meter_update(&input->meter, ages, count, now);
		return;
	}

	chassis_meter_overrun(&input->meter, now);
	if (!input->unmask_at)
		input->unmask_at = ktime_add_ms(now, CHASSIS_MASK_MS);
	else if (ktime_after(now, input->unmask_at))
		chassis_unmask(input);
}

/* Returns whether the input's newest edge came after @since. */
bool chassis_input_has_edge_since(struct chassis_input *input, ktime_t since)
{
	bool found;

	raw_spin_lock_irq(&input->lock);
	found = input->count && ktime_after(*chassis_edge_slot(input, input->count - 1), since);
	raw_spin_unlock_irq(&input->lock);

	return found;
}

/* Sets up the input pin @name if the board has it, and leaves it masked. */
int devm_chassis_input_init(struct chassis *ch, enum raster_axis axis, const char *name)
{
	u32 max_hz = axis == RASTER_LINE ? CHASSIS_MAX_LINE_HZ : CHASSIS_MAX_FRAME_HZ;
	struct chassis_input *input = &ch->inputs[axis];
	struct device *dev = ch->chip.dev;
	struct gpio_desc *gpio;
	int irq, ret;
	u64 pulses;

	gpio = devm_gpiod_get_optional(dev, name, GPIOD_IN);
	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);
	if (!gpio)
		return 0;

	irq = gpiod_to_irq(gpio);
	if (irq < 0)
		return dev_err_probe(dev, irq, "%s-gpios has no interrupt\n", name);

	raw_spin_lock_init(&input->lock);
	input->masked = true;
	pulses = (u64)CHASSIS_OVERRUN_EDGES * input->meter.divider;
	input->overrun_ns = div_u64(pulses * NSEC_PER_SEC, max_hz);

	/*
	 * Insist on a hard interrupt. In a threaded handler, such as that of a pin on an
	 * expander, the time of an edge would be meaningless.
	 */
	ret = devm_request_irq(dev, irq, chassis_irq,
			       IRQF_TRIGGER_RISING | IRQF_NO_THREAD | IRQF_NO_AUTOEN, dev_name(dev),
			       input);
	if (ret)
		return dev_err_probe(dev, ret, "%s-gpios must interrupt the processor directly\n",
				     name);

	input->irq = irq;

	return 0;
}
