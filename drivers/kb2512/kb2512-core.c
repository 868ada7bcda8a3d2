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

static enum raster_mode kb2512_get_mode(struct kb2512 *kb)
{
	if (kb->chip.config_error[0])
		return RASTER_MISCONFIGURED;
	if (!raster_get_control(&kb->chip, KB2512_V_RAMP))
		return RASTER_RAMP_OFF;
	if (!raster_get_control(&kb->chip, KB2512_H_DRIVE))
		return RASTER_H_DRIVE_OFF;

	return kb->trial_code == KB2512_NO_TRIAL ? RASTER_PICTURE : RASTER_CALIBRATING;
}

static void kb2512_get_request(struct raster_chip *chip, struct raster_request *request)
{
	static const enum raster_without_sync actions[] = {
		[KB2512_LOSS_IGNORE] = RASTER_IGNORE,
		[KB2512_LOSS_BLANK] = RASTER_BLANK,
		[KB2512_LOSS_STANDBY] = RASTER_STANDBY,
	};
	int action = raster_get_control(chip, KB2512_SYNC_LOSS_ACTION);
	int forced = raster_get_control(chip, KB2512_FORCED_FREQUENCY);
	struct kb2512 *kb = to_kb2512(chip);

	request->mode = kb2512_get_mode(kb);
	request->without_sync = forced == KB2512_FORCED_OFF ? actions[action] : RASTER_FORCED;
	request->oscillator = forced << BITS_PER_BYTE |
			      raster_get_control(chip, KB2512_FREE_RUN_FREQUENCY);
	request->poll_ms = READ_ONCE(kb->poll_ms);
	request->standby_ms = kb->standby_ms;
	request->can_lower_b_plus = kb->b_plus.can_lower;
	request->switches_12v = chip->supplies[RASTER_DEFLECTION_12V];
	request->has_heartbeat = kb->heartbeat;
}

static void kb2512_start(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);

	kb->detection = KB2512_DETECTION_DUE;
	kb->vcc_missing = true;
	kb->ramp_may_be_off = true;
}

static bool kb2512_toggle_heartbeat(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);

	kb->heartbeat_high = !kb->heartbeat_high;
	gpiod_set_value_cansleep(kb->heartbeat, kb->heartbeat_high);

	return kb->heartbeat_high;
}

static const struct raster_member_ops kb2512_member_ops = {
	.role = RASTER_DEFLECTION,
	.write = kb2512_write,
	.start = kb2512_start,
	.report = kb2512_report,
	.get_request = kb2512_get_request,
	.read_status = kb2512_read_status,
	.detect_sync = kb2512_detect_sync,
	.set_xray_reset = kb2512_set_xray_reset,
	.toggle_heartbeat = kb2512_toggle_heartbeat,
};

static const struct raster_info kb2512_info = {
	.fields = kb2512_fields,
	.num_fields = KB2512_NUM_FIELDS,
	.status = kb2512_status_fields,
	.num_status = KB2512_NUM_STATUS,
	.groups = kb2512_groups,
	.hwmon = &kb2512_hwmon,
	.supplies = { [RASTER_DEFLECTION_5V] = "vdd", [RASTER_DEFLECTION_12V] = "vcc" },
	.shares_bus_worker = true,
	.realtime = true,
	.resync_ms = RASTER_RESYNC_MS,
	.configure_control = kb2512_configure_control,
	.get_status = kb2512_get_status,
	.notify = kb2512_notify,
};

static irqreturn_t kb2512_hlock_irq(int irq, void *chip)
{
	raster_monitor_lock_edge(chip);

	return IRQ_HANDLED;
}

/*
 * Requests the interrupt of the optional HLOCKOUT pin. The data sheet contradicts itself on the
 * pin's polarity, so the level is never used: either edge just starts a status read.
 */
static int kb2512_request_hlock(struct raster_chip *chip)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(chip->dev, "hlock", GPIOD_IN);
	int irq;

	if (IS_ERR_OR_NULL(gpio))
		return PTR_ERR_OR_ZERO(gpio);

	irq = gpiod_to_irq(gpio);
	if (irq < 0)
		return irq;

	return devm_request_any_context_irq(chip->dev, irq, kb2512_hlock_irq,
					    IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
					    dev_name(chip->dev), chip);
}

/* Requests the optional heartbeat pin. One that cannot be used is a mistake in the properties. */
static int kb2512_request_heartbeat(struct kb2512 *kb)
{
	struct raster_chip *chip = &kb->chip;
	struct gpio_desc *gpio = devm_gpiod_get_optional(chip->dev, "heartbeat", GPIOD_OUT_LOW);

	if (gpio == ERR_PTR(-EPROBE_DEFER))
		return dev_err_probe(chip->dev, PTR_ERR(gpio), "waiting for heartbeat-gpios\n");

	if (IS_ERR(gpio))
		raster_config_error(chip, "heartbeat-gpios names a pin that cannot be used (%pe)",
				    gpio);
	else
		kb->heartbeat = gpio;

	return 0;
}

/* Sets up everything that the driver needs, without writing to the chip. */
static int devm_kb2512_init(struct kb2512 *kb, struct i2c_client *client)
{
	unsigned int max_len = 1 + KB2512_NUM_REGS;
	struct raster_chip *chip = &kb->chip;
	int ret;

	kb->client = client;
	kb->status = -ENXIO;
	kb->reported_byte = -ENXIO;
	kb->auto_source = KB2512_SOURCE_SEPARATE;
	kb->poll_ms = RASTER_POLL_MS;
	kb->trial_code = KB2512_NO_TRIAL;
	kb->calibration = KB2512_NOT_CALIBRATED;
	kb2512_read_times(kb);

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_READ_BYTE))
		return dev_err_probe(chip->dev, -EOPNOTSUPP,
				     "this adapter cannot read the status byte\n");

	kb->map = devm_raster_regmap_i2c(chip, KB2512_NUM_REGS, false, &max_len);
	if (IS_ERR(kb->map))
		return PTR_ERR(kb->map);

	kb->max_burst = max_len - 1;

	ret = devm_raster_join_monitor(chip, &kb2512_member_ops);
	if (ret)
		return ret;

	kb->reported_trip = raster_monitor_tripped(chip);
	if (kb->reported_trip)
		dev_warn(chip->dev, "an earlier X-ray trip has not been cleared with xray_reset\n");

	/* The pin only makes a reaction quicker. */
	ret = kb2512_request_hlock(chip);
	if (ret == -EPROBE_DEFER)
		return dev_err_probe(chip->dev, ret, "waiting for hlock-gpios\n");
	if (ret < 0)
		dev_warn(chip->dev, "cannot use hlock-gpios (%pe): the lock is only polled\n",
			 ERR_PTR(ret));

	ret = kb2512_request_heartbeat(kb);
	if (ret)
		return ret;

	ret = devm_raster_register(chip);
	if (ret)
		return ret;

	return devm_raster_hwmon_add(chip);
}

static void kb2512_stop_h_drive(struct device *dev)
{
	for (unsigned int tries = 0; tries < RASTER_TRIES; tries++) {
		if (!i2c_smbus_write_byte_data(to_i2c_client(dev),
					       kb2512_fields[KB2512_H_DRIVE].reg, 0))
			return;
	}
}

static int kb2512_probe(struct i2c_client *client)
{
	struct kb2512 *kb = devm_raster_alloc(&client->dev, &kb2512_info, sizeof(*kb));
	int ret = IS_ERR(kb) ? PTR_ERR(kb) : devm_kb2512_init(kb, client);

	if (ret) {
		raster_monitor_abandon(&client->dev, kb2512_stop_h_drive);
		return ret;
	}

	/* This fails only if the chip does not answer. */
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
