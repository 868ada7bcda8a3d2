// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>

#include "meaning.h"
#include "report.h"
#include "transfer.h"

/* Each gain is in decibels with the other at its highest, as the sheet gives them. */
static void amplifier_meaning(enum ka2504_field field, int val, char *text)
{
	double vpp = field == KA2504_CONTRAST ? FULL_SWING_VPP * contrast_ratio(val) :
						gain_vpp(val);

	switch (field) {
	case KA2504_BRIGHTNESS:
		snprintf(text, MEANING_SIZE, "%.2f V", black_volts(val));
		break;
	case KA2504_CUTOFF_BRIGHTNESS:
		snprintf(text, MEANING_SIZE, "%.0f uA", cutoff_brightness_ua(val));
		break;
	case KA2504_RED_CUTOFF ... KA2504_BLUE_CUTOFF:
		snprintf(text, MEANING_SIZE, "%.0f uA", cutoff_ua(val));
		break;
	default:
		snprintf(text, MEANING_SIZE, "%.1f dB", vpp ? 20 * log10(vpp / INPUT_VPP) : -30);
	}
}

static void deflection_meaning(enum kb2512_field field, int val, char *text)
{
	static const struct {
		int decimals;
		bool sign;
		const char *unit;
	} units[KB2512_NUM_FIELDS] = {
		[KB2512_H_DUTY] = { 1, false, "% duty" },
		[KB2512_H_POSITION] = { 1, true, "% of a line" },
		[KB2512_FREE_RUN_FREQUENCY] = { 3, false, "x F0" },
		[KB2512_H_MOIRE] = { 0, false, "% of full" },
		[KB2512_B_PLUS] = { 2, false, "V reference" },
		[KB2512_V_SIZE] = { 2, false, "Vpp" },
		[KB2512_V_POSITION] = { 3, false, "V" },
		[KB2512_S_CORRECTION] = { 2, false, "%" },
		[KB2512_C_CORRECTION] = { 2, true, "%" },
		[KB2512_KEYSTONE] = { 2, true, "Vpp" },
		[KB2512_PINCUSHION] = { 2, false, "Vpp" },
		[KB2512_CORNER] = { 2, true, "Vpp" },
		[KB2512_V_MOIRE] = { 1, false, "mV" },
		[KB2512_PIN_BALANCE] = { 2, true, "% of a line" },
		[KB2512_PARALLELOGRAM] = { 2, true, "% of a line" },
		[KB2512_V_FOCUS] = { 2, false, "Vpp" },
	};

	snprintf(text, MEANING_SIZE, units[field].sign ? "%+.*f %s" : "%.*f %s",
		 units[field].decimals, deflection(field, val), units[field].unit);
}

static void dac_meaning(const struct control *control, int val, char *text)
{
	struct ladder ladder = ladder_of(control->chip);
	unsigned int tap = control->field == ADD8502_UPPER_DAC ? ADD8502_STRING_STEPS : 0;

	snprintf(text, MEANING_SIZE, "%.3f V", ladder_mv(&ladder, val, val, tap) / 1000);
}

const char *meaning(const struct control *control, int val, char text[MEANING_SIZE])
{
	const struct raster_field *field = control_field(control);

	if (val == UNSET)
		return "no answer";
	if (control->range.menu)
		return val >= control->range.min && val <= control->range.max ?
		       control->range.menu[val] : "";
	if (control_is_status(control))
		return val ? "yes" : "no";
	if (!field)
		return "";
	if (field->max == 1)
		return val ? "on" : "off";

	if (control->chip->kind == KA2504)
		amplifier_meaning(control->field, val, text);
	else if (control->chip->kind == KB2512)
		deflection_meaning(control->field, val, text);
	else
		dac_meaning(control, val, text);

	return text;
}

/* One line of text, or one element of "controls" */
void report_control(const struct control *control)
{
	const struct range *range = &control->range;
	char buf[MEANING_SIZE], code[16] = "-";
	const char *text = meaning(control, control->val, buf);

	if (control->val != UNSET)
		snprintf(code, sizeof(code), "%d", control->val);
	say("%-22s %4s  %s%s\n", range->name, code, text,
	    control_is_service(control) ? "  (service)" : "");

	report_append("controls",
		      json_pack("{ss ss so ss si si si sb sb}", "chip", control->chip->name,
				"name", range->name, "value",
				control->val == UNSET ? json_null() : json_integer(control->val),
				"meaning", text, "min", range->min, "max", range->max,
				"default", range->def, "service", control_is_service(control),
				"writable", !control_is_locked(control)));
}
