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

static int kb2512_read_b_plus(struct kb2512 *kb, u32 min, u32 max)
{
	struct device *dev = kb->chip.dev;
	u32 safe = max, rate = 0;
	int ret;

	ret = raster_read_cells(dev, KB2512_PROP_SAFE, &safe, 1, min, max);
	if (ret)
		return ret;

	ret = raster_read_cells(dev, KB2512_PROP_SLEW, &rate, 1, 1, KB2512_MAX_SLEW);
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

int kb2512_adjust(struct raster_chip *chip, unsigned int index, struct v4l2_ctrl_config *cfg)
{
	int ret;

	if (!kb2512_service_props[index].start)
		return 0;

	ret = raster_read_limits(chip->dev, kb2512_service_props[index].start,
				 kb2512_service_props[index].range, cfg);
	if (ret || index != KB2512_B_PLUS)
		return ret;

	return kb2512_read_b_plus(to_kb2512(chip), cfg->min, cfg->max);
}

static void kb2512_put_node(void *node)
{
	fwnode_handle_put(node);
}

/* One whose supply Linux does not switch has video on until its driver comes. */
static bool kb2512_is_lit(const struct fwnode_handle *node)
{
	return fwnode_property_match_string(node, "compatible", "samsung,ka2504") >= 0 &&
	       fwnode_device_is_available(node) && !fwnode_property_present(node, "vcc-supply");
}

static bool kb2512_neighbour_is_lit(struct device *dev)
{
	struct fwnode_handle *bus = fwnode_get_parent(dev_fwnode(dev)), *node;
	bool lit = false;

	fwnode_for_each_available_child_node(bus, node)
		lit |= kb2512_is_lit(node);
	fwnode_handle_put(bus);

	return lit;
}

int devm_kb2512_join(struct kb2512 *kb)
{
	struct device *dev = kb->chip.dev;
	struct fwnode_handle *amplifier = NULL, *chassis;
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

	ret = devm_raster_join(&kb->chip, amplifier, 0);
	if (ret)
		return ret;

	chassis = raster_find_namer(dev, "raster,deflection");
	raster_expect_chassis(&kb->chip, chassis);
	fwnode_handle_put(chassis);

	/* The drivers come in any order, and the picture may be on already. */
	if (amplifier ? kb2512_is_lit(amplifier) : kb2512_neighbour_is_lit(dev))
		raster_expect_amplifier(&kb->chip);

	return 0;
}
