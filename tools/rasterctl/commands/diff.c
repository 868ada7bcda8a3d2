// SPDX-License-Identifier: GPL-2.0-only
/* The diff command: lists the controls whose values differ from the profile's. */

#include "base/report.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "ui/control-text.h"

/* Reports @control if the profile has a different value for it. Returns whether it has. */
static bool report_difference(const struct layers *layers, const struct control *control)
{
	char now[UNITS_SIZE], then[UNITS_SIZE];
	int saved;

	if (control->field < 0)
		return false;

	saved = layers_resolve(layers, control->chip->kind, control->field, &control->range).val;
	if (saved == UNSET || saved == control->val)
		return false;

	report_text("%-22s %4d (%s), saved %d (%s)\n", control->range.name, control->val,
		    control_value_text(control, control->val, now), saved,
		    control_value_text(control, saved, then));
	report_append("differences",
		      json_pack("{ss ss si si}", "chip", control->chip->name, "name",
				control->range.name, "value", control->val, "saved", saved));

	return true;
}

static int diff_monitor(struct engine *engine, void *data)
{
	struct layers layers = engine_layers(engine);
	bool *differs = data;

	if (note_unapplied_settings(engine, true))
		return FAILED;

	/* Compare with what is saved, so leave out the white point that the user has selected. */
	layers.white = NULL;
	for_each_chip(&engine->chips, chip) {
		for_each_control(chip, control) {
			if (report_difference(&layers, control))
				*differs = true;
		}
	}

	return 0;
}

int cmd_diff(const struct options *options, struct chip_list *chips)
{
	bool differs = false;
	const struct profile_action action = {
		options->args[0], options->connector, .required = true, diff_monitor, &differs,
	};
	int ret = select_unambiguous_chips(chips, options);

	if (ret)
		return ret;

	report_set("differences", json_array());
	ret = act_on_profiles(chips, &action);
	if (!ret && !differs)
		report_text("No differences\n");

	return ret;
}
