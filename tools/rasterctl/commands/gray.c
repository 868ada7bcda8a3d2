// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gray command: sets an ADD8502's offset and range. The offset is the midpoint of the two DAC
 * outputs, and decides how much the panel flickers. The range is the voltage between them.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "commands/commands.h"
#include "monitor/chip.h"

#define MAX_VOLTS	12

/* Parses the voltage @text of @option into @mv, in millivolts. Does nothing if @text is NULL. */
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

	/*
	 * A small number without a unit probably means volts, since no panel has a range or an
	 * offset of a few millivolts. Ask for the unit rather than guess.
	 */
	if (!*unit && *mv && !strchr("+-", text[0]) && *mv <= MAX_VOLTS)
		return fail_usage("%s %s needs a unit: %sV or %smV", option, text, text, text);

	if (!strcasecmp(unit, "V"))
		*mv *= 1000;

	return 0;
}

/*
 * Stages the DAC codes that give @target, or fails if they are out of range. It works in steps
 * from the current codes, so that rounding does not disturb the value that was not to change.
 */
static int stage_dac_codes(const struct add8502_config *config, struct dac_span target,
			   struct control *upper, struct control *lower)
{
	struct dac_span now = add8502_dac_span(config, upper->val, lower->val);
	double vdd = config->vdd_uv / 1000.0, step = vdd / 2 / ADD8502_DAC_STEPS;
	double shift = (target.offset - now.offset) / step;
	double spread = (target.range - now.range) / 2 / step;
	long upper_code = upper->val + lround(shift + spread);
	long lower_code = lower->val + lround(shift - spread);

	if (upper_code < upper->range.min || upper_code > upper->range.max ||
	    lower_code < lower->range.min || lower_code > lower->range.max)
		return fail("offset %.0f mV and range %.0f mV need outputs of %.0f and %.0f mV, but the upper DAC spans %.0f to %.0f mV and the lower 0 to %.0f mV",
			    target.offset, target.range, target.offset + target.range / 2,
			    target.offset - target.range / 2, vdd / 2, vdd - step, vdd / 2 - step);

	upper->staged = upper_code;
	lower->staged = lower_code;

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
	struct dac_span target, requested;
	struct add8502_config config;
	struct chip *chip;
	int ret;

	if (parse_mv("--offset", options->offset, &requested.offset) ||
	    parse_mv("--range", options->range, &requested.range))
		return BAD_USAGE;

	ret = chips_select(chips, options->devices);
	if (ret)
		return ret;
	ret = chips_find_only(chips, ADD8502, &chip);
	if (ret)
		return ret;
	if (!chip)
		return fail("there is no ADD8502 here");
	if (chip_open(chip))
		return FAILED;

	upper = chip_field_control(chip, ADD8502_UPPER_DAC);
	lower = chip_field_control(chip, ADD8502_LOWER_DAC);
	config = chip_read_add8502_config(chip);
	target = add8502_dac_span(&config, upper->val, lower->val);

	if (options->range)
		target.range = requested.range;
	if (options->offset)
		target.offset = requested.offset;
	/* An offset that has a sign, or is 0, is relative to half the supply voltage. */
	if (options->offset && (strchr("+-", options->offset[0]) || !requested.offset)) {
		target.offset += config.vdd_uv / 2000.0;
		report_note("--offset %s is read as %+g mV from half the supply, which is %g mV",
			    options->offset, requested.offset, target.offset);
	}

	ret = stage_dac_codes(&config, target, upper, lower);
	if (ret)
		return ret;
	ret = chips_commit(chips);
	if (ret)
		return ret;

	report_levels(&config, upper->val, lower->val);

	return 0;
}
