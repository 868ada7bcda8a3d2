// SPDX-License-Identifier: GPL-2.0-only
/* Reads the KB2512's firmware properties. See dt-bindings/samsung,kb2512.yaml. */

#include <linux/property.h>
#include <linux/time64.h>

#include "kb2512.h"

#define KB2512_PROP_SAFE	"samsung,b-plus-safe"
#define KB2512_PROP_SLEW	"samsung,b-plus-slew-rate"
#define KB2512_MAX_SLEW		1000
#define KB2512_STANDBY_MS	10000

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

/* Reads the start values of the rewrite's interval and of the delay before standby. */
void kb2512_read_times(struct kb2512 *kb)
{
	struct raster_chip *chip = &kb->chip;
	u32 standby_ms = KB2512_STANDBY_MS;

	raster_read_cells(chip, RASTER_PROP_RESYNC, &chip->resync_ms, 1, 0, RASTER_RESYNC_MAX_MS);
	raster_read_cells(chip, "samsung,standby-delay-ms", &standby_ms, 1, KB2512_STANDBY_MIN_MS,
			  KB2512_STANDBY_MAX_MS);
	kb->standby_ms = standby_ms;
}

/*
 * Reads the safe code and the slew rate of B+, whose control is @cfg.
 *
 * The safe code is a ceiling. So one above the limits means just that B+ cannot be lowered, and
 * one that does not lower the start value is still kept: B+ may be raised in service mode.
 */
static void kb2512_read_b_plus(struct kb2512 *kb, const struct v4l2_ctrl_config *cfg)
{
	struct kb2512_b_plus *b_plus = &kb->b_plus;
	struct raster_chip *chip = &kb->chip;
	u32 safe = cfg->max, rate = 0;

	raster_read_cells(chip, KB2512_PROP_SAFE, &safe, 1, cfg->min,
			  kb2512_fields[KB2512_B_PLUS].max);
	raster_read_cells(chip, KB2512_PROP_SLEW, &rate, 1, 1, KB2512_MAX_SLEW);

	b_plus->has_safe = device_property_present(chip->dev, KB2512_PROP_SAFE);
	b_plus->can_lower = b_plus->has_safe && safe < cfg->def;
	if (b_plus->has_safe && !b_plus->can_lower && !chip->config_error[0])
		dev_warn(chip->dev, "%s (%u) is not below samsung,b-plus (%lld), so it cannot lower B+\n",
			 KB2512_PROP_SAFE, safe, cfg->def);

	/* With a mistake in the properties, no code is known to be safe, so the lowest is sent. */
	b_plus->safe = chip->config_error[0] ? cfg->min : safe;
	b_plus->sent = min_t(int, b_plus->safe, cfg->def);
	b_plus->step_us = rate ? DIV_ROUND_UP(USEC_PER_SEC, rate) : 0;
}

/*
 * Sets a service control's range and default from the board's properties. A mistake in them does
 * not fail the probe, which would leave the tube without supervision. It keeps H drive off.
 */
int kb2512_configure_control(struct raster_chip *chip, unsigned int index,
			     struct v4l2_ctrl_config *cfg)
{
	if (kb2512_service_props[index].start)
		raster_read_limits(chip, kb2512_service_props[index].start,
				   kb2512_service_props[index].range, cfg);
	if (index == KB2512_B_PLUS)
		kb2512_read_b_plus(to_kb2512(chip), cfg);

	return 0;
}
