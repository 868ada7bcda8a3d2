// SPDX-License-Identifier: GPL-2.0-only
/*
 * gray: the offset is the midpoint of the ADD8502's two DAC outputs, which sets
 * flicker, and the range is the voltage between them.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "commands/commands.h"
#include "monitor/chip.h"

#define MAX_VOLTS	12

/* Leaves @mv alone if @text is NULL. */
static int parse_mv(const char *option, const char *text, double *mv)
{
	char *end, *unit;

	if (!text)
		return 0;

	*mv = strtod(text, &end);
	unit = end + (*end == ' ');
	if (end == text || (*unit && strcasecmp(unit, "mV") && strcasecmp(unit, "V")) ||
	    !(fabs(*mv) < 1e6))
		return fail_usage("%s takes millivolts, or volts as in 4.6V, not '%s'", option,
				  text);

	/* No panel has a range or a midpoint of a few millivolts, but volts were not asked for. */
	if (!*unit && *mv && !strchr("+-", text[0]) && *mv <= MAX_VOLTS)
		return fail_usage("%s %s needs a unit: %sV or %smV", option, text, text, text);

	if (!strcasecmp(unit, "V"))
		*mv *= 1000;

	return 0;
}

/* Works in steps from the present codes, so that what is not asked for stays exact. */
static int solve(const struct add8502_config *config, struct dac_span want, struct control *upper,
		 struct control *lower)
{
	struct dac_span now = add8502_dac_span(config, upper->val, lower->val);
	double vdd = config->vdd_uv / 1000.0, step = vdd / 2 / ADD8502_DAC_STEPS;
	double shift = (want.offset - now.offset) / step;
	double spread = (want.range - now.range) / 2 / step;
	long a = upper->val + lround(shift + spread), b = lower->val + lround(shift - spread);

	if (a < upper->range.min || a > upper->range.max || b < lower->range.min ||
	    b > lower->range.max)
		return fail("offset %.0f mV and range %.0f mV need outputs of %.0f and %.0f mV, but the upper DAC spans %.0f to %.0f mV and the lower 0 to %.0f mV",
			    want.offset, want.range, want.offset + want.range / 2,
			    want.offset - want.range / 2, vdd / 2, vdd - step, vdd / 2 - step);

	upper->staged = a;
	lower->staged = b;

	return 0;
}

static void report_levels(const struct add8502_config *config, int upper, int lower)
{
	struct dac_span span = add8502_dac_span(config, upper, lower);
	json_t *levels = json_object();
	char name[8];

	report_text("upper_dac %d, lower_dac %d: offset %.1f mV, range %.1f mV\n", upper, lower,
		    span.offset, span.range);
	report_set("upper_dac", json_integer(upper));
	report_set("lower_dac", json_integer(lower));
	report_set("offset_mv", json_real(span.offset));
	report_set("range_mv", json_real(span.range));

	for (unsigned int i = 0; i < ADD8502_TAPS_PER_SET; i++) {
		for (unsigned int set = 0; set < 2; set++) {
			double mv = add8502_tap_mv(config, upper, lower,
						   config->taps[set * ADD8502_TAPS_PER_SET + i]);

			snprintf(name, sizeof(name), "V%c%u", "PN"[set], i);
			report_text("  %s %7.1f mV%s", name, mv, set ? "\n" : "  ");
			json_object_set_new(levels, name, json_real(mv));
		}
	}
	report_set("levels_mv", levels);
}

int cmd_gray(const struct options *options, struct chip_list *chips)
{
	struct control *upper, *lower;
	struct dac_span want, asked;
	struct add8502_config config;
	struct chip *chip;
	int ret;

	ret = parse_mv("--offset", options->offset, &asked.offset) ?:
	      parse_mv("--range", options->range, &asked.range) ?:
	      chips_select(chips, options->devices) ?: chips_find_only(chips, ADD8502, &chip);
	if (ret)
		return ret;
	if (!chip)
		return fail("there is no ADD8502 here");
	if (chip_open(chip))
		return FAILED;

	upper = chip_field_control(chip, ADD8502_UPPER_DAC);
	lower = chip_field_control(chip, ADD8502_LOWER_DAC);
	config = chip_read_add8502_config(chip);
	want = add8502_dac_span(&config, upper->val, lower->val);

	if (options->range)
		want.range = asked.range;
	if (options->offset)
		want.offset = asked.offset;
	/* With a sign, or as 0, it counts from half the supply. */
	if (options->offset && (strchr("+-", options->offset[0]) || !asked.offset)) {
		want.offset += config.vdd_uv / 2000.0;
		report_note("--offset %s is read as %+g mV from half the supply, which is %g mV",
			    options->offset, asked.offset, want.offset);
	}

	ret = solve(&config, want, upper, lower) ?: chips_commit(chips);
	if (!ret)
		report_levels(&config, upper->val, lower->val);

	return ret;
}
