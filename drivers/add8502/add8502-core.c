// SPDX-License-Identifier: GPL-2.0-only
/* Driver for the Analog Devices ADD8502 TFT grayscale generator */

#include <linux/bitfield.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regmap.h>
#include <linux/spi/spi.h>

#include "add8502.h"

#define ADD8502_MAX_SCK_HZ	10000000
/* The chip cannot be read, so only a steady rewrite reaches a panel that is switched on late. */
#define ADD8502_RESYNC_MS	1000
/* The position of the DAC code in the 12 bits that follow the command */
#define ADD8502_CODE		GENMASK(11, 2)

/*
 * The control pins. Logical 1 is a high level, except on PSK, where it is the low level that
 * shuts the chip down.
 */
static const struct {
	const char *name;
	enum gpiod_flags start;
} add8502_pins[ADD8502_NUM_PINS] = {
	[ADD8502_PSK] = { "psk", GPIOD_OUT_HIGH },
	[ADD8502_GS1] = { "gs1", GPIOD_OUT_LOW },
	[ADD8502_GS2] = { "gs2", GPIOD_OUT_LOW },
	[ADD8502_REV1] = { "rev1", GPIOD_OUT_LOW },
	[ADD8502_REV2] = { "rev2", GPIOD_OUT_LOW },
	[ADD8502_CM] = { "cm", GPIOD_OUT_LOW },
	[ADD8502_CV4] = { "cv4", GPIOD_OUT_HIGH },
};

/* Sets a pin, unless it is known to have that level already. */
static void add8502_set_pin(struct add8502 *add, enum add8502_pin pin, bool asserted)
{
	if (add->chip.needs_rewrite || test_bit(pin, &add->asserted) != asserted)
		gpiod_set_value_cansleep(add->pins[pin], asserted);
	__assign_bit(pin, &add->asserted, asserted);
}

/*
 * Sets the control pins as data sheet Tables III and IV describe. Shutdown begins before the
 * other pins change, and ends after they have.
 */
static void add8502_set_pins(struct add8502 *add, const int *val)
{
	if (val[ADD8502_SHUTDOWN])
		add8502_set_pin(add, ADD8502_PSK, true);

	add8502_set_pin(add, ADD8502_GS1, val[ADD8502_MID_BUFFERS_OFF]);
	add8502_set_pin(add, ADD8502_GS2, val[ADD8502_MID_BUFFERS_OFF]);
	add8502_set_pin(add, ADD8502_REV2, val[ADD8502_POLARITY] == ADD8502_POLARITY_POSITIVE);

	/* Change REV1 only when that cannot put the wrong rail on COM. */
	if (val[ADD8502_VCOM] != ADD8502_VCOM_COM_M)
		add8502_set_pin(add, ADD8502_REV1, val[ADD8502_VCOM] == ADD8502_VCOM_VDD);
	add8502_set_pin(add, ADD8502_CM, val[ADD8502_VCOM] != ADD8502_VCOM_COM_M);
	add8502_set_pin(add, ADD8502_CV4, !val[ADD8502_V4_FROM_COM]);

	if (!val[ADD8502_SHUTDOWN])
		add8502_set_pin(add, ADD8502_PSK, false);
}

/* Sends the words and sets the pins for @val. With @power_down, PSK is set even after an error. */
static int add8502_send(struct add8502 *add, int *val, bool power_down)
{
	struct add8502_dac_state want = {
		.a = val[ADD8502_UPPER_DAC],
		.b = val[ADD8502_LOWER_DAC],
		.asleep = val[ADD8502_SHUTDOWN],
	};
	struct add8502_word words[ADD8502_MAX_WORDS];
	unsigned int count;
	int ret = 0;

	count = add8502_plan_words(&add->in_chip, add->chip.needs_rewrite, &want, words);
	for (unsigned int i = 0; i < count && !ret; i++)
		ret = regmap_write(add->map, words[i].command,
				   FIELD_PREP(ADD8502_CODE, words[i].code));

	if (!ret || power_down)
		add8502_set_pins(add, val);

	/* A chip that sleeps is sent no new codes. */
	val[ADD8502_UPPER_DAC] = add->in_chip.a;
	val[ADD8502_LOWER_DAC] = add->in_chip.b;

	return ret;
}

/*
 * Shuts the chip down for a panel that is off. Its supplies are then left to their other users,
 * since they may be the panel's own.
 */
static int add8502_write_panel_off(struct add8502 *add, int *val)
{
	struct raster_chip *chip = &add->chip;
	int ret = 0;

	if (raster_supply_may_be_on(chip, ADD8502_VL)) {
		ret = add8502_send(add, val, true);
	} else {
		for (unsigned int i = 0; i < ADD8502_NUM_FIELDS; i++)
			val[i] = RASTER_NOT_SENT;
	}

	raster_supply_off(chip, ADD8502_VDD);
	raster_supply_off(chip, ADD8502_VL);

	return ret;
}

static int add8502_write(struct raster_chip *chip, int *val)
{
	struct add8502 *add = container_of(chip, struct add8502, chip);
	/* Once its driver has gone, nothing could shut the chip down with its panel. */
	bool power_down = raster_powers_down(chip) ||
			  (add->follows_panel && chip->phase == RASTER_UNBINDING);
	int ret;

	add8502_note_state(add);
	if (power_down || add->panel_off)
		val[ADD8502_SHUTDOWN] = 1;
	if (add->panel_off)
		return add8502_write_panel_off(add, val);

	ret = raster_supply_on(chip, ADD8502_VL);
	if (ret)
		return ret;

	ret = raster_supply_on(chip, ADD8502_VDD);
	if (ret)
		return ret;

	return add8502_send(add, val, power_down);
}

static int add8502_read_start_code(struct raster_chip *chip, const char *name,
				   struct v4l2_ctrl_config *cfg)
{
	u32 code = cfg->def;
	int ret = raster_read_cells(chip, name, &code, 1, cfg->min, cfg->max);

	cfg->def = code;

	return ret;
}

/*
 * Gives the DACs the board's start codes, and leaves out a control whose pins are not wired. Where
 * only one pin of a pair is wired, the board is taken to drive the other.
 */
static int add8502_configure_control(struct raster_chip *chip, unsigned int index,
				     struct v4l2_ctrl_config *cfg)
{
	struct gpio_desc **pins = container_of(chip, struct add8502, chip)->pins;

	switch (index) {
	case ADD8502_UPPER_DAC:
		return add8502_read_start_code(chip, "adi,upper-dac", cfg);
	case ADD8502_LOWER_DAC:
		return add8502_read_start_code(chip, "adi,lower-dac", cfg);
	case ADD8502_MID_BUFFERS_OFF:
		return pins[ADD8502_GS1] || pins[ADD8502_GS2] ? 0 : -ENOENT;
	case ADD8502_POLARITY:
		return pins[ADD8502_REV2] ? 0 : -ENOENT;
	case ADD8502_VCOM:
		if (pins[ADD8502_CM])
			return 0;
		cfg->min = ADD8502_VCOM_GND;
		cfg->def = ADD8502_VCOM_GND;
		return pins[ADD8502_REV1] ? 0 : -ENOENT;
	case ADD8502_V4_FROM_COM:
		return pins[ADD8502_CV4] ? 0 : -ENOENT;
	default:
		return 0;
	}
}

static const struct raster_info add8502_info = {
	.fields = add8502_fields,
	.num_fields = ADD8502_NUM_FIELDS,
	.groups = add8502_groups,
	.supplies = { [ADD8502_VL] = "vl", [ADD8502_VDD] = "vdd" },
	.resync_ms = ADD8502_RESYNC_MS,
	.write = add8502_write,
	.configure_control = add8502_configure_control,
	.notify = add8502_notify,
};

/* Each word goes out as two bytes, because many SPI controllers lack 16-bit words. */
static const struct regmap_config add8502_regmap_config = {
	.reg_bits = 4,
	.val_bits = 12,
	.disable_locking = true,
};

static int add8502_setup_spi(struct spi_device *spi)
{
	u32 hz;

	if (!device_property_read_u32(&spi->dev, "spi-max-frequency", &hz) &&
	    hz > ADD8502_MAX_SCK_HZ)
		return dev_err_probe(&spi->dev, -EINVAL, "spi-max-frequency is above %u\n",
				     ADD8502_MAX_SCK_HZ);

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)ADD8502_MAX_SCK_HZ);
	spi->mode &= ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);
	spi->bits_per_word = 8;

	return spi_setup(spi);
}

/* Reads one optional set of tap points. Returns 0, or an error that has been logged. */
static int add8502_read_taps(struct device *dev, const char *name, u32 *taps)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != ADD8502_TAPS_PER_SET ||
	    device_property_read_u32_array(dev, name, taps, ADD8502_TAPS_PER_SET))
		return dev_err_probe(dev, -EINVAL, "%s must hold %d taps\n", name,
				     ADD8502_TAPS_PER_SET);

	for (unsigned int i = 0; i < ADD8502_TAPS_PER_SET; i++) {
		if (taps[i] > ADD8502_STRING_STEPS)
			return dev_err_probe(dev, -EINVAL, "%s: %u is above %d\n", name, taps[i],
					     ADD8502_STRING_STEPS);
	}

	return 0;
}

static int add8502_read_board(struct add8502 *add)
{
	struct device *dev = add->chip.dev;
	int ret;

	ret = raster_read_cells(&add->chip, "adi,resync-interval-ms", &add->chip.resync_ms, 1, 0,
				RASTER_RESYNC_MAX_MS);
	if (ret)
		return ret;

	memcpy(add->taps, add8502_default_taps, sizeof(add->taps));

	ret = add8502_read_taps(dev, "adi,positive-taps", add->taps);
	if (ret)
		return ret;

	ret = add8502_read_taps(dev, "adi,negative-taps", add->taps + ADD8502_TAPS_PER_SET);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < ADD8502_NUM_PINS; i++) {
		const char *name = add8502_pins[i].name;

		add->pins[i] = devm_gpiod_get_optional(dev, name, add8502_pins[i].start);
		if (IS_ERR(add->pins[i]))
			return dev_err_probe(dev, PTR_ERR(add->pins[i]), "cannot get %s-gpios\n",
					     name);
	}

	return 0;
}

static int add8502_probe(struct spi_device *spi)
{
	struct add8502 *add;
	int ret;

	add = devm_raster_alloc(&spi->dev, &add8502_info, sizeof(*add));
	if (IS_ERR(add))
		return PTR_ERR(add);

	ret = add8502_setup_spi(spi);
	if (ret)
		return ret;

	ret = add8502_read_board(add);
	if (ret)
		return ret;

	add->map = devm_regmap_init_spi(spi, &add8502_regmap_config);
	if (IS_ERR(add->map))
		return dev_err_probe(&spi->dev, PTR_ERR(add->map), "cannot create the regmap\n");

	ret = devm_add8502_follow_panel(add);
	if (ret)
		return ret;

	ret = devm_raster_register(&add->chip);
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_IIO)) {
		ret = devm_add8502_iio_add(add);
		if (ret)
			return ret;
	}

	return raster_start(&add->chip);
}

static void add8502_shutdown(struct spi_device *spi)
{
	raster_shutdown(&spi->dev);
}

static const struct of_device_id add8502_of_match[] = {
	{ .compatible = "adi,add8502" },
	{ }
};
MODULE_DEVICE_TABLE(of, add8502_of_match);

static const struct spi_device_id add8502_ids[] = {
	{ .name = "add8502" },
	{ }
};
MODULE_DEVICE_TABLE(spi, add8502_ids);

static struct spi_driver add8502_driver = {
	.driver = {
		.name = "add8502",
		.of_match_table = add8502_of_match,
		.pm = pm_sleep_ptr(&raster_pm_ops),
	},
	.probe = add8502_probe,
	.shutdown = add8502_shutdown,
	.id_table = add8502_ids,
};
module_spi_driver(add8502_driver);

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("Analog Devices ADD8502 TFT grayscale generator driver");
MODULE_LICENSE("GPL");
