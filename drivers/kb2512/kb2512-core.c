// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the Samsung KB2512 CRT deflection processor
 *
 * There is no detect(): Apple's iMac G3 and eMac boards answer at the same
 * address with another register map.
 */

#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/module.h>

#include "kb2512.h"
#include "raster-compat.h"

static const struct raster_info kb2512_info = {
	.fields = kb2512_fields,
	.num_fields = KB2512_NUM_FIELDS,
	.status = kb2512_status_fields,
	.num_status = KB2512_NUM_STATUS,
	.groups = kb2512_groups,
	.hwmon = &kb2512_hwmon,
	.supplies = { [KB2512_VDD] = "vdd", [KB2512_VCC] = "vcc" },
	.role = RASTER_DEFLECTION,
	.shares_bus_worker = true,
	.realtime = true,
	.apply = kb2512_apply,
	.configure_control = kb2512_configure_control,
	.resume = raster_assume_video_on,
	.start = kb2512_start,
	.stop = kb2512_stop,
	.deactivated = kb2512_deactivated,
	.poll = kb2512_poll,
	.get_status = kb2512_get_status,
	.notify = kb2512_notify,
};

static irqreturn_t kb2512_hlock_irq(int irq, void *data)
{
	kb2512_hlock_edge(data);

	return IRQ_HANDLED;
}

/*
 * Requests the interrupt of the optional HLOCKOUT pin. The data sheet contradicts itself on the
 * pin's polarity, so the level is never used: either edge just starts a status read.
 */
static int kb2512_request_hlock(struct kb2512 *kb)
{
	struct device *dev = kb->chip.dev;
	struct gpio_desc *gpio;
	int irq, ret;

	gpio = devm_gpiod_get_optional(dev, "hlock", GPIOD_IN);
	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get hlock-gpios\n");
	if (!gpio)
		return 0;

	irq = gpiod_to_irq(gpio);
	if (irq < 0)
		return dev_err_probe(dev, irq, "hlock-gpios has no interrupt\n");

	ret = devm_request_any_context_irq(dev, irq, kb2512_hlock_irq,
					   IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
					   dev_name(dev), kb);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot get the interrupt of hlock-gpios\n");

	return 0;
}

static int kb2512_probe(struct i2c_client *client)
{
	struct kb2512 *kb;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_READ_BYTE))
		return dev_err_probe(&client->dev, -EOPNOTSUPP,
				     "this adapter cannot read the status byte\n");

	kb = devm_raster_alloc(&client->dev, &kb2512_info, sizeof(*kb));
	if (IS_ERR(kb))
		return PTR_ERR(kb);

	kb->client = client;
	kb->trial_code = KB2512_NO_TRIAL;
	kb->calibration = KB2512_NOT_CALIBRATED;

	ret = devm_raster_join_monitor(&kb->chip);
	if (ret)
		return ret;

	kb2512_supervisor_init(kb);

	ret = devm_kb2512_output_init(kb);
	if (ret)
		return ret;

	ret = kb2512_request_hlock(kb);
	if (ret)
		return ret;

	ret = devm_raster_register(&kb->chip);
	if (ret)
		return ret;

	ret = devm_raster_hwmon_add(&kb->chip);
	if (ret)
		return ret;

	return raster_start(&kb->chip);
}

static void kb2512_shutdown(struct i2c_client *client)
{
	raster_shutdown(&client->dev);
}

static const struct of_device_id kb2512_of_match[] = {
	{ .compatible = "samsung,kb2512" },
	{ }
};
MODULE_DEVICE_TABLE(of, kb2512_of_match);

static const struct i2c_device_id kb2512_ids[] = {
	{ .name = "kb2512" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, kb2512_ids);

static struct i2c_driver kb2512_driver = {
	.driver = {
		.name = "kb2512",
		.of_match_table = kb2512_of_match,
		.pm = pm_sleep_ptr(&raster_pm_ops),
	},
	.RASTER_I2C_PROBE = kb2512_probe,
	.shutdown = kb2512_shutdown,
	.id_table = kb2512_ids,
};
module_i2c_driver(kb2512_driver);

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("Samsung KB2512 CRT deflection processor driver");
MODULE_LICENSE("GPL");
