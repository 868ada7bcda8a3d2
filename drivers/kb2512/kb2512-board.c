// SPDX-License-Identifier: GPL-2.0-only
/* What the board says about its KB2512: see dt-bindings/samsung,kb2512.yaml. */

#include <linux/property.h>
#include <linux/time64.h>

#include "kb2512.h"

#define KB2512_PROP_SAFE	"samsung,b-plus-safe"
#define KB2512_PROP_SLEW	"samsung,b-plus-slew-rate"
#define KB2512_PROP_AMPLIFIER	"samsung,amplifier"
#define KB2512_MAX_SLEW		1000

static const struct {
	const char *start;
	const char *range;
} kb2512_service_props[KB2512_NUM_FIELDS] = {
	[KB2512_H_DUTY] = { "samsung,h-duty", "samsung,h-duty-range" },
	[KB2512_FORCED_FREQUENCY] = {
		"samsung,forced-frequency", "samsung,forced-frequency-range"
	},
	[KB2512_FREE_RUN_FREQUENCY] = {
		"samsung,free-run-frequency", "samsung,free-run-frequency-range"
	},
	[KB2512_B_PLUS] = { "samsung,b-plus", "samsung,b-plus-range" },
};

/* Reads @count cells within @min and @max, or leaves @val if there is no @name. */
static int kb2512_read_cells(struct device *dev, const char *name, u32 *val, int count,
			     u32 min, u32 max)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != count ||
	    device_property_read_u32_array(dev, name, val, count))
		return dev_err_probe(dev, -EINVAL, "%s must hold %d cell(s)\n", name, count);

	for (int i = 0; i < count; i++) {
		if (val[i] < min || val[i] > max)
			return dev_err_probe(dev, -EINVAL, "%s: %u is outside %u to %u\n", name,
					     val[i], min, max);
		/* The second cell is the top of a range. */
		min = val[i];
	}

	return 0;
}

static int kb2512_read_b_plus(struct kb2512 *kb, u32 min, u32 max)
{
	struct device *dev = kb->chip.dev;
	u32 safe = max, rate = 0;
	int ret;

	ret = kb2512_read_cells(dev, KB2512_PROP_SAFE, &safe, 1, min, max);
	if (ret)
		return ret;

	ret = kb2512_read_cells(dev, KB2512_PROP_SLEW, &rate, 1, 1, KB2512_MAX_SLEW);
	if (ret)
		return ret;

	kb->b_plus.has_safe = device_property_present(dev, KB2512_PROP_SAFE);
	if (rate && !kb->b_plus.has_safe)
		return dev_err_probe(dev, -EINVAL, "%s needs %s\n", KB2512_PROP_SLEW,
				     KB2512_PROP_SAFE);

	kb->b_plus.safe = safe;
	kb->b_plus.level = safe;
	kb->b_plus.step_us = rate ? DIV_ROUND_UP(USEC_PER_SEC, rate) : 0;

	return 0;
}

/* The board's limits become the control's range, so that every path obeys them. */
int kb2512_adjust(struct raster_chip *chip, unsigned int index, struct v4l2_ctrl_config *cfg)
{
	const char *start_name = kb2512_service_props[index].start;
	const char *range_name = kb2512_service_props[index].range;
	u32 range[] = { cfg->min, cfg->max };
	u32 start = cfg->def;
	int ret;

	if (!start_name)
		return 0;

	ret = kb2512_read_cells(chip->dev, range_name, range, 2, cfg->min, cfg->max);
	if (ret)
		return ret;

	ret = kb2512_read_cells(chip->dev, start_name, &start, 1, range[0], range[1]);
	if (ret)
		return ret;

	if (start < range[0] || start > range[1])
		return dev_err_probe(chip->dev, -EINVAL, "%s leaves out the default, %u: add %s\n",
				     range_name, start, start_name);

	cfg->min = range[0];
	cfg->max = range[1];
	cfg->def = start;

	return index == KB2512_B_PLUS ? kb2512_read_b_plus(to_kb2512(chip), range[0], range[1]) : 0;
}

static void kb2512_put_node(void *node)
{
	fwnode_handle_put(node);
}

int devm_kb2512_join(struct kb2512 *kb)
{
	struct device *dev = kb->chip.dev;
	struct fwnode_handle *amplifier = NULL;
	int ret;

	if (device_property_present(dev, KB2512_PROP_AMPLIFIER)) {
		amplifier = fwnode_find_reference(dev_fwnode(dev), KB2512_PROP_AMPLIFIER, 0);
		if (IS_ERR(amplifier))
			return dev_err_probe(dev, PTR_ERR(amplifier), "%s names no node\n",
					     KB2512_PROP_AMPLIFIER);

		ret = devm_add_action_or_reset(dev, kb2512_put_node, amplifier);
		if (ret)
			return ret;
	}

	return devm_raster_join(&kb->chip, amplifier, 0);
}
