// SPDX-License-Identifier: GPL-2.0-only
/* Reads the chassis's firmware properties. See dt-bindings/raster,crt-chassis.yaml. */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/units.h>

#include "chassis.h"

#define CHASSIS_PROP_DIVIDER	"raster,hsync-divider"
#define CHASSIS_PROP_BANDS	"raster,s-capacitor-bands"
#define CHASSIS_MAX_SWITCHES	8

/* With fewer edges a second than this, a rate that is too high would be detected too late. */
#define CHASSIS_MIN_EDGE_HZ	200
/* With a smaller divider, an input could cause 16,000 interrupts a second without being masked. */
#define CHASSIS_MIN_DIVIDER	32
#define CHASSIS_MAX_DIVIDER	256

static const struct {
	const char *pwm;
	const char *start;
	const char *range;
} chassis_control_props[CHASSIS_NUM_FIELDS] = {
	[CHASSIS_H_SIZE] = { "h-size", "raster,h-size", "raster,h-size-range" },
	[CHASSIS_ROTATION] = { "rotation", "raster,rotation", "raster,rotation-range" },
};

/* Reads an optional range in hertz into @limits. Returns 0, or an error that has been logged. */
static int chassis_read_range(struct chassis *ch, const char *name, u32 min_hz, u32 max_hz,
			      struct chassis_limits *limits)
{
	u32 hz[2] = { };
	int ret = raster_read_cells(&ch->chip, name, hz, ARRAY_SIZE(hz), min_hz, max_hz);

	limits->min = hz[0] * MILLI;
	limits->max = hz[1] * MILLI;

	return ret;
}

static int devm_chassis_read_inputs(struct chassis *ch)
{
	struct chassis_meter *h = &ch->inputs[RASTER_LINE].meter;
	struct chassis_meter *v = &ch->inputs[RASTER_FRAME].meter;
	int ret;

	v->divider = 1;

	ret = chassis_read_range(ch, "raster,line-rate-range-hz", 10000, 200000, &h->limits);
	if (ret)
		return ret;

	ret = chassis_read_range(ch, "raster,frame-rate-range-hz", 30, 500, &v->limits);
	if (ret)
		return ret;

	ret = raster_read_cells(&ch->chip, CHASSIS_PROP_DIVIDER, &h->divider, 1,
				CHASSIS_MIN_DIVIDER, CHASSIS_MAX_DIVIDER);
	if (ret)
		return ret;

	ret = devm_chassis_input_init(ch, RASTER_LINE, "hsync");
	if (ret)
		return ret;

	ret = devm_chassis_input_init(ch, RASTER_FRAME, "vsync");
	if (ret)
		return ret;

	if (!ch->inputs[RASTER_LINE].irq)
		return 0;

	if (!h->divider)
		return raster_config_error(&ch->chip, "hsync-gpios needs %s", CHASSIS_PROP_DIVIDER);
	if (h->limits.max && h->limits.max / h->divider < CHASSIS_MIN_EDGE_HZ * MILLI)
		return raster_config_error(&ch->chip,
					   "%s is too large: the highest line rate must give %u edges a second",
					   CHASSIS_PROP_DIVIDER, CHASSIS_MIN_EDGE_HZ);

	return 0;
}

static int chassis_read_bands(struct chassis *ch)
{
	struct device *dev = ch->chip.dev;
	int count = device_property_count_u32(dev, CHASSIS_PROP_BANDS);
	u32 cells[2 * CHASSIS_MAX_BANDS];

	if (count < 2 || count > ARRAY_SIZE(cells) || count % 2 ||
	    device_property_read_u32_array(dev, CHASSIS_PROP_BANDS, cells, count))
		return raster_config_error(&ch->chip, "%s must hold 1 to %u pairs of cells",
					   CHASSIS_PROP_BANDS, CHASSIS_MAX_BANDS);

	ch->bands.count = count / 2;
	for (int i = 0; i < ch->bands.count; i++) {
		struct chassis_band *band = &ch->bands.at[i];

		band->from_hz = cells[2 * i];
		band->closed = cells[2 * i + 1];

		if (band->from_hz > CHASSIS_MAX_LINE_HZ || (i && band->from_hz <= band[-1].from_hz))
			return raster_config_error(&ch->chip,
						   "%s: the rates must rise, up to %u Hz",
						   CHASSIS_PROP_BANDS, CHASSIS_MAX_LINE_HZ);
		if (band->closed >= BIT(ch->switches->ndescs))
			return raster_config_error(&ch->chip, "%s: %#x names a switch with no pin",
					     CHASSIS_PROP_BANDS, band->closed);
	}

	return 0;
}

static int devm_chassis_read_switches(struct chassis *ch)
{
	struct device *dev = ch->chip.dev;

	ch->band = RASTER_NO_BAND;

	/* Leave the pins as they are: B+ may be up, and then switching is not safe. */
	ch->switches = devm_gpiod_get_array_optional(dev, "s-capacitor", GPIOD_ASIS);
	if (IS_ERR(ch->switches))
		return dev_err_probe(dev, PTR_ERR(ch->switches), "cannot get s-capacitor-gpios\n");

	if (!ch->switches && !device_property_present(dev, CHASSIS_PROP_BANDS))
		return 0;
	if (!ch->switches || ch->switches->ndescs > CHASSIS_MAX_SWITCHES ||
	    !ch->inputs[RASTER_LINE].irq)
		return raster_config_error(&ch->chip,
					   "S-capacitors need hsync-gpios and 1 to %u s-capacitor-gpios",
					   CHASSIS_MAX_SWITCHES);

	return chassis_read_bands(ch);
}

int devm_chassis_read_board(struct chassis *ch)
{
	int ret;

	ret = chassis_degauss_init(ch);
	if (ret)
		return ret;

	ret = devm_chassis_read_inputs(ch);
	if (ret)
		return ret;

	return devm_chassis_read_switches(ch);
}

/*
 * Gets and starts the PWM of a control, or leaves the control out if the board has no PWM for
 * it.
 *
 * Each PWM is started before the next is requested. A controller whose channels share one
 * period, such as the PCA9685, refuses to change the period once two channels are in use.
 */
int chassis_configure_control(struct raster_chip *chip, unsigned int index,
			      struct v4l2_ctrl_config *cfg)
{
	const char *name = chassis_control_props[index].pwm;
	struct device *dev = chip->dev;
	struct pwm_device *pwm;
	int ret;

	if (device_property_match_string(dev, "pwm-names", name) < 0)
		return -ENOENT;

	ret = raster_read_limits(chip, chassis_control_props[index].start,
				 chassis_control_props[index].range, cfg);
	if (ret)
		return ret;

	pwm = devm_pwm_get(dev, name);
	ret = IS_ERR(pwm) ? PTR_ERR(pwm) : chassis_set_pwm(pwm, cfg->def);
	/* To the core, -ENOENT would mean that the board has no such control. */
	if (ret)
		return dev_err_probe(dev, ret == -ENOENT ? -EINVAL : ret,
				     "cannot start the PWM for %s\n", name);

	to_chassis(chip)->pwms[index] = pwm;

	return 0;
}
