// SPDX-License-Identifier: GPL-2.0-only
/* Formats and reports a control's value: its code, and what that code means. */

#include <stdio.h>

#include "base/report.h"
#include "monitor/chip.h"
#include "ui/control-text.h"

static void format_dac_volts(const struct control *control, int val, char *text)
{
	struct add8502_config config = chip_read_add8502_config(control->chip);
	unsigned int tap = control->field == ADD8502_UPPER_DAC ? ADD8502_STRING_STEPS : 0;

	snprintf(text, UNITS_SIZE, "%.3f V", add8502_tap_mv(&config, val, val, tap) / 1000);
}

static bool is_switched_off(const struct control *control)
{
	int field = field_enable_switch(control->chip->kind, control->field);

	return field >= 0 && !chip_field_control(control->chip, field)->val;
}

/*
 * Returns what the code @val means for @control, such as "on" or a voltage. The result is either a
 * string that the caller does not own, or the buffer @text.
 */
const char *control_value_text(const struct control *control, int val, char text[UNITS_SIZE])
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
	if (is_switched_off(control))
		return "switched off";

	if (control->chip->kind == KA2504)
		amplifier_units(control->field, val, text);
	else if (control->chip->kind == KB2512)
		deflection_units(control->field, val, text);
	else if (control->chip->kind == CHASSIS)
		snprintf(text, UNITS_SIZE, "%.1f %% duty", 100.0 * val / CHASSIS_FULL_DUTY);
	else
		format_dac_volts(control, val, text);

	return text;
}

/* Reports a control's new and old value, as a line of text or an element of the JSON "changes". */
void report_control_change(const struct control *control, int was)
{
	char now[UNITS_SIZE], then[UNITS_SIZE];

	report_text("%-22s %4d (%s), was %d (%s)%s\n", control->range.name, control->val,
		    control_value_text(control, control->val, now), was,
		    control_value_text(control, was, then),
		    control_is_service(control) ? "  (service)" : "");
	report_append("changes", json_pack("{ss ss si si}", "chip", control->chip->name, "name",
					   control->range.name, "value", control->val, "was", was));
}

/* Reports a control's value, as a line of text or an element of the JSON "controls". */
void report_control(const struct control *control)
{
	const struct control_range *range = &control->range;
	int held = chip_held_code(control->chip, range->name);
	char buf[UNITS_SIZE], held_buf[UNITS_SIZE], code[16] = "-";
	const char *text = control_value_text(control, control->val, buf);

	if (control->val != UNSET)
		snprintf(code, sizeof(code), "%d", control->val);
	report_text("%-22s %4s  %s%s", range->name, code, text,
		    control_is_service(control) ? "  (service)" : "");
	if (held != UNSET)
		report_text("  HELD at %d, %s", held, control_value_text(control, held, held_buf));
	report_text("\n");

	report_append("controls",
		      json_pack("{ss ss so ss si si si sb sb so}", "chip", control->chip->name,
				"name", range->name, "value",
				control->val == UNSET ? json_null() : json_integer(control->val),
				"meaning", text, "min", range->min, "max", range->max,
				"default", range->def, "service", control_is_service(control),
				"writable", !control_is_locked(control),
				"held", held == UNSET ? json_null() : json_integer(held)));
}
