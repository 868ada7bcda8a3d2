// SPDX-License-Identifier: GPL-2.0-only
/* The steps of the guided set-up, and the test pattern that suits each control. */

#include "base/macros.h"
#include "ui/guide.h"

/*
 * At 320x240 a line holds about 30 characters, and a hint is cut after eight lines. Beyond three
 * lines, each one takes a row away from the list below it.
 */
static const struct guide_step steps[] = {
	{ "Safety",
	  "The voltages inside the monitor can kill, even when it is off. Let it warm up for 20 minutes, then choose Next.",
	  TASK_WARN },
	{ "Lock",
	  "H and V below must both say locked. If not, run 'rasterctl status' to find out why.",
	  TASK_CHECK_LOCK },
	{ "B+",
	  "Skip this unless service mode is on and a voltmeter is on the B+ rail. Go one step at a time to the service manual's voltage. Too much can destroy the monitor.",
	  TASK_ADJUST, { "b_plus" } },
	{ "Size",
	  "Centre the picture. Then size it so that the white frame just reaches the screen's edges.",
	  TASK_ADJUST, { "h_size", "v_size", "h_position", "v_position", "rotation" } },
	{ "Rows",
	  "Adjust until all rows of the grid are equally tall, from top to bottom.",
	  TASK_ADJUST, { "s_correction", "c_correction" } },
	{ "Sides",
	  "Make the grid's left and right sides straight and upright. If they go flat at the top or bottom, turn the control back.",
	  TASK_ADJUST, { "pincushion", "keystone", "pin_balance", "parallelogram", "corner" } },
	{ "Cut-off",
	  "Dim the room. Move Cutoff Brightness until the leftmost step glows, then back until it is just black. Remove any tint with the three colour cut-offs.",
	  TASK_ADJUST, { "cutoff_brightness", "red_cutoff", "green_cutoff", "blue_cutoff" } },
	{ "Gain",
	  "Set Contrast. Then adjust the gains until white has no tint. If dark grey is then tinted, go back to Cut-off.",
	  TASK_ADJUST, { "contrast", "red_gain", "green_gain", "blue_gain" } },
	{ "Panel",
	  "Adjust Offset until the flicker is least. Then adjust Range until every grey step shows.",
	  TASK_ADJUST, { "offset", "range" } },
	{ "Save",
	  "Choose Save, and the settings return at every boot. B+ does not: if you changed it, set b_plus in config.txt.",
	  TASK_SAVE },
};

/* Returns whether the editor has the chips or the controls that @step is about. */
static bool step_applies(const struct guide_step *step, const struct editor *editor)
{
	const struct chip_list *chips = editor->chips;

	for (const char * const *name = step->controls; *name; name++) {
		if (rows_find(editor->pages, *name))
			return true;
	}

	if (step->task == TASK_WARN)
		return chips_first(chips, KB2512) || chips_first(chips, KA2504);
	if (step->task == TASK_CHECK_LOCK)
		return chips_first(chips, KB2512);

	return step->task == TASK_SAVE;
}

/* Returns step @number, counting from 0 among the steps that apply, or NULL past the last. */
const struct guide_step *guide_get_step(const struct editor *editor, int number)
{
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		if (step_applies(&steps[i], editor) && !number--)
			return &steps[i];
	}

	return NULL;
}

int guide_length(const struct editor *editor)
{
	int count = 0;

	while (guide_get_step(editor, count))
		count++;

	return count;
}

/* Returns the name of the test pattern that best shows the effect of @row. */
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

/* Returns whether a value other than the default can remove the picture, and the menu with it. */
bool control_can_hide_picture(const struct control *control)
{
	return (control->field >= 0 && field_is_transient(control_field(control))) ||
	       control->id == V4L2_CID_KB2512_SYNC_SOURCE;
}
