// SPDX-License-Identifier: GPL-2.0-only
/* Sorts the controls into pages and rows, and computes each row's values. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "monitor/chip.h"
#include "ui/control-text.h"
#include "ui/rows.h"

const char * const page_names[NUM_PAGES] = {
	"Picture", "Colour", "Geometry", "Grayscale", "Service",
};

/* The controls that are adjusted most come first. All others follow in their chips' order. */
static const char * const first_rows[] = {
	"h_size", "v_size", "h_position", "v_position", "pincushion", "keystone", "pin_balance",
	"parallelogram", "corner", "rotation",
};

/*
 * Returns the page on which a control appears. H drive and the V ramp are on the service page, so
 * that a stray key cannot stop the deflection. Blanking is on the colour page, so that it is not
 * switched on by accident on the way past the contrast.
 */
static enum page page_for_control(const struct control *control)
{
	if (control->chip->kind == ADD8502)
		return GRAYSCALE;
	if (control_is_service(control))
		return SERVICE;
	if (control->field >= 0 && field_is_geometry(control_field(control)))
		return GEOMETRY;

	switch (control->id) {
	case V4L2_CID_KB2512_H_DRIVE:
	case V4L2_CID_KB2512_V_RAMP:
		return SERVICE;
	case V4L2_CID_KA2504_BLANK:
	case V4L2_CID_KA2504_CUTOFF_OFFSET ... V4L2_CID_KA2504_BLUE_CUTOFF:
		return COLOUR;
	default:
		return PICTURE;
	}
}

/* Returns the control NAME_enable for the control NAME, if it is on the same page; else NULL. */
static struct control *find_enable_switch(const struct control *control)
{
	struct control *found;
	int field;

	if (control->field < 0)
		return NULL;

	field = field_enable_switch(control->chip->kind, control->field);
	if (field < 0)
		return NULL;

	found = chip_field_control(control->chip, field);

	return found && page_for_control(found) == page_for_control(control) ? found : NULL;
}

static bool is_enable_switch(const struct control *control)
{
	for_each_control(control->chip, other) {
		if (find_enable_switch(other) == control)
			return true;
	}

	return false;
}

static void add_row(struct page_rows *pages, enum row_kind kind, struct control *first,
		    struct control *second)
{
	enum page page = page_for_control(first);

	pages[page].rows[pages[page].count++] = (struct row){ kind, page, { first, second } };
}

/* Adds a row for @control, unless it is NULL, a status, an enable switch or already listed. */
static void add_control(struct page_rows *pages, struct control *control)
{
	if (control && !control_is_status(control) && !is_enable_switch(control) &&
	    !rows_find(pages, control->range.name))
		add_row(pages, find_enable_switch(control) ? ROW_SWITCHED : ROW_PLAIN, control,
			find_enable_switch(control));
}

/* Fills in @pages, which must be zeroed, with rows for the controls of the open @chips. */
void rows_lay_out(const struct chip_list *chips, struct page_rows pages[NUM_PAGES])
{
	const struct chip *amplifier = chips_first(chips, KA2504);
	const struct chip *dac = chips_first(chips, ADD8502);
	struct control *blank = amplifier ? chip_field_control(amplifier, KA2504_BLANK) : NULL;

	for (enum row_kind kind = ROW_OFFSET; dac && kind <= ROW_RANGE; kind++)
		add_row(pages, kind, chip_field_control(dac, ADD8502_UPPER_DAC),
			chip_field_control(dac, ADD8502_LOWER_DAC));

	for (size_t i = 0; i < ARRAY_SIZE(first_rows); i++) {
		for_each_chip(chips, chip)
			add_control(pages, chip_find_control(chip, first_rows[i]));
	}

	for_each_chip(chips, chip) {
		for_each_control(chip, control)
			add_control(pages, control == blank ? NULL : control);
	}
	add_control(pages, blank);
}

/* Returns the row whose row_name() is @name, or NULL if there is none. */
const struct row *rows_find(const struct page_rows pages[NUM_PAGES], const char *name)
{
	for (enum page page = 0; page < NUM_PAGES; page++) {
		for (int i = 0; i < pages[page].count; i++) {
			if (!strcmp(row_name(&pages[page].rows[i]), name))
				return &pages[page].rows[i];
		}
	}

	return NULL;
}

/* Returns whether the row moves both DACs of an ADD8502, as Offset and Range do. */
bool row_is_dac_pair(const struct row *row)
{
	return row->kind == ROW_OFFSET || row->kind == ROW_RANGE;
}

const char *row_name(const struct row *row)
{
	if (row_is_dac_pair(row))
		return row->kind == ROW_OFFSET ? "offset" : "range";

	return row->controls[0]->range.name;
}

const char *row_title(const struct row *row)
{
	if (row_is_dac_pair(row))
		return row->kind == ROW_OFFSET ? "Offset" : "Range";

	return row->controls[0]->field < 0 ? row_name(row) : control_field(row->controls[0])->title;
}

/* Returns the number to show for a row: its code, or millivolts for Offset and Range. */
int row_number(const struct row *row)
{
	struct add8502_config config;
	struct dac_span span;

	if (!row_is_dac_pair(row))
		return row->controls[0]->val;

	config = chip_read_add8502_config(row->controls[0]->chip);
	span = add8502_dac_span(&config, row->controls[0]->val, row->controls[1]->val);

	return lround(row->kind == ROW_OFFSET ? span.offset : span.range);
}

static double control_fraction(const struct control *control)
{
	const struct control_range *range = &control->range;

	return range->max > range->min ?
	       (double)(control->val - range->min) / (range->max - range->min) : 1;
}

/* Returns how much of the row's bar is filled, from 0 to 1. */
double row_bar_fraction(const struct row *row)
{
	double first = control_fraction(row->controls[0]);

	if (row->kind == ROW_OFFSET)
		return (first + control_fraction(row->controls[1])) / 2;
	if (row->kind == ROW_RANGE)
		return (first + 1 - control_fraction(row->controls[1])) / 2;

	return first;
}

bool row_is_off(const struct row *row)
{
	return row->kind == ROW_SWITCHED && !row->controls[1]->val;
}

/* Returns whether the row is a switch or a menu control, rather than an amount. */
bool row_is_choice(const struct row *row)
{
	return row->controls[0]->range.menu || row->controls[0]->range.max == 1;
}

/* Returns the text to show after the row's number. It may be stored in @text. */
const char *row_value_text(const struct row *row, char text[UNITS_SIZE])
{
	return row_is_dac_pair(row) ? "mV" :
	       control_value_text(row->controls[0], row->controls[0]->val, text);
}

struct row_values row_values(const struct row *row)
{
	struct row_values values = { };

	for_each_row_control(row, i)
		values.val[i] = row->controls[i]->val;

	return values;
}

/* Returns @steps, reduced so that the control stays within its range. */
static int clamp_steps(const struct control *control, int steps)
{
	return clamp(control->val + steps, control->range.min, control->range.max) - control->val;
}

/*
 * Returns the row's values after @steps steps, stopping at the ends of its range. If a correction
 * is off, a step up only switches it on. A step below its lowest code switches it off.
 */
struct row_values row_values_after_steps(const struct row *row, int steps)
{
	struct row_values values = row_values(row);
	int allowed = clamp_steps(row->controls[0], steps);

	if (row_is_dac_pair(row)) {
		/* Offset moves both DACs the same way, and Range moves them opposite ways. */
		int lower_sign = row->kind == ROW_RANGE ? -1 : 1;

		allowed = lower_sign * clamp_steps(row->controls[1], lower_sign * allowed);
		values.val[1] += lower_sign * allowed;
	} else if (row->kind == ROW_SWITCHED) {
		values.val[1] = allowed || steps > 0;
	}

	if (!row_is_off(row))
		values.val[0] += allowed;

	return values;
}

/*
 * Returns the values, within the controls' ranges, that give the row the number it would have at
 * @target. The Offset row leaves the range unchanged, and the Range row the offset.
 */
struct row_values row_values_for_target(const struct row *row, struct row_values target)
{
	struct row_values now = row_values(row);
	int upper = target.val[0] - now.val[0], lower = target.val[1] - now.val[1];

	if (row->kind == ROW_OFFSET)
		return row_values_after_steps(row, (upper + lower) / 2);
	if (row->kind == ROW_RANGE)
		return row_values_after_steps(row, (upper - lower) / 2);

	for_each_row_control(row, i)
		target.val[i] = now.val[i] +
				clamp_steps(row->controls[i], target.val[i] - now.val[i]);

	return target;
}
