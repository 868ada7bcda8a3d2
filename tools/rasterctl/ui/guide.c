// SPDX-License-Identifier: GPL-2.0-only

#include "base/macros.h"
#include "ui/guide.h"

static const struct step steps[] = {
	{ "Safety", "The voltages inside can kill. Let the monitor warm up for 20 minutes.",
	  TASK_READ },
	{ "Lock", "H and V must both be locked.", TASK_LOCK },
	{ "B+", "Only with a meter on the rail, and in service mode. Else go on.", TASK_ADJUST,
	  { "b_plus" } },
	{ "Size", "Centre the picture, and bring the white frame to the edge.", TASK_ADJUST,
	  { "h_size", "v_size", "h_position", "v_position", "rotation" } },
	{ "Rows", "Make all rows equally high.", TASK_ADJUST,
	  { "s_correction", "c_correction" } },
	{ "Sides", "Make the sides straight. Back off if their ends go flat.", TASK_ADJUST,
	  { "pincushion", "keystone", "pin_balance", "parallelogram", "corner" } },
	{ "Cut-off", "In a dim room, keep the first step just black, and the others free of tint.",
	  TASK_ADJUST, { "cutoff_brightness", "red_cutoff", "green_cutoff", "blue_cutoff" } },
	{ "Gain", "Make white neutral. Go back if dark grey gets a tint.", TASK_ADJUST,
	  { "contrast", "red_gain", "green_gain", "blue_gain" } },
	{ "Panel", "Adjust Offset until the flicker is least, then Range until every grey step shows.",
	  TASK_ADJUST, { "offset", "range" } },
	{ "Save", "Saved settings return at every boot. B+ needs config.txt.", TASK_SAVE },
};

static bool applies(const struct step *step, const struct editor *editor)
{
	const struct chip_list *chips = editor->chips;

	for (const char * const *name = step->controls; *name; name++) {
		if (rows_find(editor->pages, *name))
			return true;
	}

	if (step->task == TASK_READ)
		return chips_first(chips, KB2512) || chips_first(chips, KA2504);

	return step->task == TASK_LOCK ? !!chips_first(chips, KB2512) : step->task == TASK_SAVE;
}

/* From 0, of those that these chips need; NULL past the last */
const struct step *guide_step(const struct editor *editor, int number)
{
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		if (applies(&steps[i], editor) && !number--)
			return &steps[i];
	}

	return NULL;
}

int guide_length(const struct editor *editor)
{
	int count = 0;

	while (guide_step(editor, count))
		count++;

	return count;
}

/* The name of the one that shows what the row does */
const char *guide_pattern(const struct row *row)
{
	const struct control *control = row->controls[0];

	if (row->kind == ROW_RANGE)
		return "ramp";

	switch (control->id) {
	case V4L2_CID_BRIGHTNESS:
	case V4L2_CID_KA2504_CUTOFF_OFFSET:
	case V4L2_CID_KA2504_CUTOFF_BRIGHTNESS:
	case V4L2_CID_KA2504_RED_CUTOFF:
	case V4L2_CID_KA2504_GREEN_CUTOFF:
	case V4L2_CID_KA2504_BLUE_CUTOFF:
		return "cutoff";
	case V4L2_CID_CONTRAST:
		return "ramp";
	case V4L2_CID_KA2504_RED_GAIN:
	case V4L2_CID_KA2504_GREEN_GAIN:
	case V4L2_CID_KA2504_BLUE_GAIN:
		return "window";
	case V4L2_CID_KB2512_H_POSITION:
	case V4L2_CID_KB2512_V_POSITION:
	case V4L2_CID_KB2512_V_SIZE:
	case V4L2_CID_CHASSIS_H_SIZE:
		return "overscan";
	case V4L2_CID_KB2512_V_FOCUS:
		return "dots";
	case V4L2_CID_KB2512_H_MOIRE:
	case V4L2_CID_KB2512_V_MOIRE:
		return "green";
	case V4L2_CID_ADD8502_UPPER_DAC:
	case V4L2_CID_ADD8502_LOWER_DAC:
		return "flicker";
	default:
		return control->chip->kind == ADD8502 ? "ramp" : "crosshatch";
	}
}

/* Whether a value other than its default can take the picture away, and the menu with it */
bool guide_hides_picture(const struct control *control)
{
	return (control->field >= 0 && field_is_transient(control_field(control))) ||
	       control->id == V4L2_CID_KB2512_SYNC_SOURCE;
}
