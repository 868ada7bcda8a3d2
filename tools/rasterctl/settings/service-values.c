// SPDX-License-Identifier: GPL-2.0-only
/* Compares the values in a profile with those that the device tree gives at boot. */

#include <stdlib.h>

#include "base/alloc.h"
#include "capture/overlay-text.h"
#include "settings/service-values.h"

static int saved_or_start_value(const struct layers *layers, const struct control *control)
{
	int saved = layers_resolve(layers, ADD8502, control->field, &control->range).val;

	return saved == UNSET ? control->range.def : saved;
}

/* Describes the panel's saved levels, if it starts with others until its profile is loaded. */
static char *panel_mismatch(const struct layers *layers, const struct chip *panel, char **remedy)
{
	const struct control *upper = chip_field_control(panel, ADD8502_UPPER_DAC);
	const struct control *lower = chip_field_control(panel, ADD8502_LOWER_DAC);
	int upper_code, lower_code;

	*remedy = NULL;
	if (!upper || !lower)
		return NULL;

	upper_code = saved_or_start_value(layers, upper);
	lower_code = saved_or_start_value(layers, lower);
	if (upper_code == upper->range.def && lower_code == lower->range.def)
		return NULL;

	*remedy = xasprintf("to start with the saved ones, put below dtoverlay=raster-add8502 in config.txt: dtparam=upper_dac=%d,lower_dac=%d",
			    upper_code, lower_code);

	return xasprintf("at each boot the panel gets the levels %d and %d before its saved %d and %d, which puts a DC voltage across its glass",
			 upper->range.def, lower->range.def, upper_code, lower_code);
}

/* Describes the service controls that differ between the chip, the profile and the device tree. */
static char *deflection_mismatch(const struct layers *layers, const struct chip *deflection,
				 char **remedy)
{
	struct service_values values = { UNSET, UNSET, UNSET, UNSET, UNSET };
	const struct {
		enum kb2512_field field;
		int *at_boot;
	} controls[] = {
		{ KB2512_H_DUTY, &values.h_duty },
		{ KB2512_FREE_RUN_FREQUENCY, &values.free_run },
		{ KB2512_B_PLUS, &values.b_plus },
	};
	char *messages = NULL, *message, *line;

	for (size_t i = 0; deflection && i < ARRAY_SIZE(controls); i++) {
		const struct control *control = chip_field_control(deflection, controls[i].field);
		int saved;

		if (!control)
			continue;

		saved = layers_resolve(layers, KB2512, control->field, &control->range).val;
		if (saved == UNSET || (saved == control->val && saved == control->range.def))
			continue;

		*controls[i].at_boot = saved == control->range.def ? control->val : saved;
		message = xasprintf("%s is %d now, %d in the profile and %d at boot",
				    control->range.name, control->val, saved, control->range.def);
		str_append(&messages, "; ", message);
		free(message);
	}

	line = format_crt_parameters(&values, false);
	*remedy = line ? xasprintf("to start with these, put below dtoverlay=raster-crt in config.txt: %s",
				   line) : NULL;
	free(line);

	return messages;
}

/* With a message this also sets @remedy, to advice with a line for config.txt. Free both. */
char *service_values_mismatch(const struct layers *layers, const struct chip_list *chips,
			      char **remedy)
{
	if (chips_first(chips, ADD8502))
		return panel_mismatch(layers, chips_first(chips, ADD8502), remedy);

	return deflection_mismatch(layers, chips_first(chips, KB2512), remedy);
}

/* Returns the message of service_values_mismatch() with its remedy appended. */
char *service_values_remark(const struct layers *layers, const struct chip_list *chips)
{
	char *remedy, *text = service_values_mismatch(layers, chips, &remedy);

	if (text)
		str_append(&text, "; ", remedy);
	free(remedy);

	return text;
}
