// SPDX-License-Identifier: GPL-2.0-only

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

/* Those that are adjusted most come first. All others follow in their chips' order. */
static const char * const first_rows[] = {
	"h_size", "v_size", "h_position", "v_position", "pincushion", "keystone", "pin_balance",
	"parallelogram", "corner", "rotation",
};

/* No slip of a key should stop the beam, nor blank the picture on the way past the contrast. */
static enum page page_of(const struct control *control)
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

/* The NAME_enable of a control, or NULL */
static struct control *switch_of(const struct control *control)
{
	int field = control->field < 0 ? -1 :
					 field_enable_switch(control->chip->kind, control->field);
	struct control *found = field < 0 ? NULL : chip_field_control(control->chip, field);

	return found && page_of(found) == page_of(control) ? found : NULL;
}

static bool is_a_switch(const struct control *control)
{
	for_each_control(control->chip, other) {
		if (switch_of(other) == control)
			return true;
	}

	return false;
}

static void add_row(struct page_rows *pages, enum row_kind kind, struct control *first,
		    struct control *second)
{
	struct page_rows *page = &pages[page_of(first)];

	page->rows[page->count++] = (struct row){ kind, page_of(first), { first, second } };
}

static void add_control(struct page_rows *pages, struct control *control)
{
	if (control && !control_is_status(control) && !is_a_switch(control) &&
	    !rows_find(pages, control->range.name))
		add_row(pages, switch_of(control) ? ROW_SWITCHED : ROW_PLAIN, control,
			switch_of(control));
}

/* @pages are all zero, and @chips open. */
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

/* By row_name(); NULL if no chip has it */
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

const char *row_name(const struct row *row)
{
	if (row->kind >= ROW_OFFSET)
		return row->kind == ROW_OFFSET ? "offset" : "range";

	return row->controls[0]->range.name;
}

const char *row_title(const struct row *row)
{
	if (row->kind >= ROW_OFFSET)
		return row->kind == ROW_OFFSET ? "Offset" : "Range";

	return row->controls[0]->field < 0 ? row_name(row) : control_field(row->controls[0])->title;
}

/* A code, or millivolts */
int row_number(const struct row *row)
{
	struct add8502_config config;
	struct dac_span span;

	if (row->kind < ROW_OFFSET)
		return row->controls[0]->val;

	config = chip_read_add8502_config(row->controls[0]->chip);
	span = add8502_dac_span(&config, row->controls[0]->val, row->controls[1]->val);

	return lround(row->kind == ROW_OFFSET ? span.offset : span.range);
}

static double control_share(const struct control *control)
{
	const struct control_range *range = &control->range;

	return range->max > range->min ?
	       (double)(control->val - range->min) / (range->max - range->min) : 1;
}

/* How much of its bar is filled */
double row_bar_fraction(const struct row *row)
{
	double first = control_share(row->controls[0]);

	if (row->kind == ROW_OFFSET)
		return (first + control_share(row->controls[1])) / 2;
	if (row->kind == ROW_RANGE)
		return (first + 1 - control_share(row->controls[1])) / 2;

	return first;
}

bool row_is_off(const struct row *row)
{
	return row->kind == ROW_SWITCHED && !row->controls[1]->val;
}

/* Whether it is a switch or a menu, and no amount */
bool row_is_choice(const struct row *row)
{
	return row->controls[0]->range.menu || row->controls[0]->range.max == 1;
}

/* What follows its number */
const char *row_value_text(const struct row *row, char text[UNITS_SIZE])
{
	return row->kind >= ROW_OFFSET ? "mV" :
	       control_value_text(row->controls[0], row->controls[0]->val, text);
}

struct row_values row_values(const struct row *row)
{
	struct row_values values = { };

	for_each_row_control(row, i)
		values.val[i] = row->controls[i]->val;

	return values;
}

/* As many of @steps as the control has room for */
static int room_for(const struct control *control, int steps)
{
	return clamp(control->val + steps, control->range.min, control->range.max) - control->val;
}

/*
 * The values after some steps, which stop at the ends. A correction that is off is first switched
 * on, and a step below its lowest code switches it off.
 */
struct row_values row_values_after_steps(const struct row *row, int steps)
{
	struct row_values values = row_values(row);
	int room = room_for(row->controls[0], steps), lower = row->kind == ROW_RANGE ? -1 : 1;

	if (row->kind >= ROW_OFFSET) {
		room = lower * room_for(row->controls[1], lower * room);
		values.val[1] += lower * room;
	} else if (row->kind == ROW_SWITCHED) {
		values.val[1] = room || steps > 0;
	}

	if (!row_is_off(row))
		values.val[0] += room;

	return values;
}

/* The values with which the row reads as it would at @target. Offset and range keep each other. */
struct row_values row_values_for_target(const struct row *row, struct row_values target)
{
	struct row_values now = row_values(row);
	int upper = target.val[0] - now.val[0], lower = target.val[1] - now.val[1];

	if (row->kind >= ROW_OFFSET)
		return row_values_after_steps(row, (row->kind == ROW_OFFSET ? upper + lower :
									      upper - lower) / 2);

	for_each_row_control(row, i)
		target.val[i] = now.val[i] + room_for(row->controls[i], target.val[i] - now.val[i]);

	return target;
}
