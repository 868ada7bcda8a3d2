// SPDX-License-Identifier: GPL-2.0-only
/* What the board says about its chassis: see dt-bindings/raster,crt-chassis.yaml. */

#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/units.h>

#include "chassis.h"

#define CHASSIS_PROP_DEFLECTION	"raster,deflection"
#define CHASSIS_PROP_DIVIDER	"raster,hsync-divider"
#define CHASSIS_PROP_BANDS	"raster,s-capacitor-bands"
#define CHASSIS_MAX_SWITCHES	8

/* Fewer edges than this in a second would not show a rate that is too high in time. */
#define CHASSIS_MIN_EDGE_HZ	200
/* With less, an input could make 16,000 interrupts in a second before it is masked. */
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

static int chassis_read_range(struct device *dev, const char *name, u32 min_hz, u32 max_hz,
			      struct chassis_limits *limits)
{
	u32 hz[2] = { };
	int ret = raster_read_cells(dev, name, hz, ARRAY_SIZE(hz), min_hz, max_hz);

	limits->min = hz[0] * MILLI;
	limits->max = hz[1] * MILLI;

	return ret;
}

static int devm_chassis_read_inputs(struct chassis *ch)
{
	struct chassis_meter *h = &ch->inputs[CHASSIS_LINE].meter;
	struct chassis_meter *v = &ch->inputs[CHASSIS_FRAME].meter;
	struct device *dev = ch->chip.dev;
	int ret;

	v->divider = 1;
	ret = chassis_read_range(dev, "raster,line-rate-range-hz", 10000, 200000, &h->limits) ?:
	      chassis_read_range(dev, "raster,frame-rate-range-hz", 30, 500, &v->limits) ?:
	      raster_read_cells(dev, CHASSIS_PROP_DIVIDER, &h->divider, 1, CHASSIS_MIN_DIVIDER,
				CHASSIS_MAX_DIVIDER) ?:
	      devm_chassis_input_init(ch, CHASSIS_LINE, "hsync") ?:
	      devm_chassis_input_init(ch, CHASSIS_FRAME, "vsync");
	if (ret || !ch->inputs[CHASSIS_LINE].irq)
		return ret;

	if (!h->divider)
		return dev_err_probe(dev, -EINVAL, "hsync-gpios needs %s\n", CHASSIS_PROP_DIVIDER);
	if (h->limits.max && h->limits.max / h->divider < CHASSIS_MIN_EDGE_HZ * MILLI)
		return dev_err_probe(dev, -EINVAL, "%s leaves under %u Hz of the highest rate\n",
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
		return dev_err_probe(dev, -EINVAL, "%s must hold 1 to %u pairs of cells\n",
				     CHASSIS_PROP_BANDS, CHASSIS_MAX_BANDS);

	ch->bands.count = count / 2;
	for (int i = 0; i < ch->bands.count; i++) {
		struct chassis_band *band = &ch->bands.at[i];

		band->from_hz = cells[2 * i];
		band->closed = cells[2 * i + 1];

		if (band->from_hz > CHASSIS_MAX_LINE_HZ || (i && band->from_hz <= band[-1].from_hz))
			return dev_err_probe(dev, -EINVAL, "%s: the rates must rise, up to %u Hz\n",
					     CHASSIS_PROP_BANDS, CHASSIS_MAX_LINE_HZ);
		if (band->closed >= BIT(ch->switches->ndescs))
			return dev_err_probe(dev, -EINVAL, "%s: %#x names a switch with no pin\n",
					     CHASSIS_PROP_BANDS, band->closed);
	}

	return 0;
}

static int devm_chassis_read_switches(struct chassis *ch)
{
	struct device *dev = ch->chip.dev;

	ch->band = CHASSIS_NO_BAND;

	/* As they are: B+ may be up. */
	ch->switches = devm_gpiod_get_array_optional(dev, "s-capacitor", GPIOD_ASIS);
	if (IS_ERR(ch->switches))
		return dev_err_probe(dev, PTR_ERR(ch->switches), "cannot get s-capacitor-gpios\n");

	if (!ch->switches && !device_property_present(dev, CHASSIS_PROP_BANDS))
		return 0;
	if (!ch->switches || ch->switches->ndescs > CHASSIS_MAX_SWITCHES ||
	    !ch->inputs[CHASSIS_LINE].irq)
		return dev_err_probe(dev, -EINVAL,
				     "S-capacitors need hsync-gpios and 1 to %u s-capacitor-gpios\n",
				     CHASSIS_MAX_SWITCHES);

	return chassis_read_bands(ch);
}

static int devm_chassis_read_pwm(struct chassis *ch, unsigned int index)
{
	const char *name = chassis_control_props[index].pwm;
	struct device *dev = ch->chip.dev;
	struct pwm_device *pwm;

	if (device_property_match_string(dev, "pwm-names", name) < 0)
		return 0;

	pwm = devm_pwm_get(dev, name);
	if (IS_ERR(pwm))
		return dev_err_probe(dev, PTR_ERR(pwm), "cannot get the PWM for %s\n", name);

	ch->pwms[index] = pwm;

	return 0;
}

int devm_chassis_read_board(struct chassis *ch)
{
	return devm_chassis_degauss_init(ch) ?: devm_chassis_read_inputs(ch) ?:
	       devm_chassis_read_switches(ch) ?: devm_chassis_read_pwm(ch, CHASSIS_H_SIZE) ?:
	       devm_chassis_read_pwm(ch, CHASSIS_ROTATION);
}

int chassis_adjust(struct raster_chip *chip, unsigned int index, struct v4l2_ctrl_config *cfg)
{
	if (!to_chassis(chip)->pwms[index])
		return -ENOENT;

	return raster_read_limits(chip->dev, chassis_control_props[index].start,
				  chassis_control_props[index].range, cfg);
}

/* It looks for the monitor just as the deflection does, whose driver may come later. */
int devm_chassis_join(struct chassis *ch)
{
	struct device *dev = ch->chip.dev, *deflection;
	struct fwnode_handle *node, *amplifier;
	int ret;

	node = fwnode_find_reference(dev_fwnode(dev), CHASSIS_PROP_DEFLECTION, 0);
	if (IS_ERR(node))
		return dev_err_probe(dev, -EINVAL, "%s must name the deflection processor\n",
				     CHASSIS_PROP_DEFLECTION);

	deflection = bus_find_device_by_fwnode(&i2c_bus_type, node);
	fwnode_handle_put(node);
	if (!deflection)
		return dev_err_probe(dev, -EPROBE_DEFER, "its KB2512 has no device yet\n");

	amplifier = fwnode_find_reference(dev_fwnode(deflection), "samsung,amplifier", 0);
	if (IS_ERR(amplifier))
		amplifier = NULL;

	ch->chip.bus = deflection->parent;
	ch->deflection = devm_kstrdup(dev, dev_name(deflection), GFP_KERNEL);
	ret = ch->deflection ? devm_raster_join(&ch->chip, amplifier, 0) : -ENOMEM;

	fwnode_handle_put(amplifier);
	put_device(deflection);

	return ret;
}
