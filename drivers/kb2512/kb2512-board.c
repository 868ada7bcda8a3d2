// SPDX-License-Identifier: GPL-2.0-only
/* Reads the KB2512's firmware properties. See dt-bindings/samsung,kb2512.yaml. */

#include <linux/property.h>
#include <linux/time64.h>

#include "kb2512.h"

#define KB2512_PROP_SAFE	"samsung,b-plus-safe"
#define KB2512_PROP_SLEW	"samsung,b-plus-slew-rate"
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

/*
 * Reads the safe code and the slew rate of B+, whose control has the range @min to @max and the
 * default @start. Returns 0, or an error that has been logged.
 */
static int kb2512_read_b_plus(struct kb2512 *kb, u32 min, u32 max, u32 start)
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

	/*
	 * A safe code that does not lower the start value is still kept as a ceiling, because
	 * B+ may be raised above it in service mode.
	 */
	kb->b_plus.can_lower = kb->b_plus.has_safe && safe < start;
	if (kb->b_plus.has_safe && !kb->b_plus.can_lower)
		dev_warn(dev, "%s (%u) is not below samsung,b-plus (%u), so it cannot lower B+\n",
			 KB2512_PROP_SAFE, safe, start);

	kb->b_plus.safe = safe;
	kb->b_plus.sent = safe;
	kb->b_plus.step_us = rate ? DIV_ROUND_UP(USEC_PER_SEC, rate) : 0;

	return 0;
}

/* Sets a service control's range and default from the board's properties. */
int kb2512_configure_control(struct raster_chip *chip, unsigned int index,
			     struct v4l2_ctrl_config *cfg)
{
	int ret;

	if (!kb2512_service_props[index].start)
		return 0;

	ret = raster_read_limits(chip->dev, kb2512_service_props[index].start,
				 kb2512_service_props[index].range, cfg);
	if (ret || index != KB2512_B_PLUS)
		return ret;

	return kb2512_read_b_plus(to_kb2512(chip), cfg->min, cfg->max, cfg->def);
}
