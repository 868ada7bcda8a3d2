// SPDX-License-Identifier: GPL-2.0-only
/* Compares the service controls' values in the chip, in the profile and in the device tree. */

#include <stdlib.h>

#include "base/alloc.h"
#include "capture/overlay-text.h"
#include "settings/service-values.h"

/*
 * Returns a message about one control whose value in the profile is @saved, or NULL if there is
 * nothing to report. With a message, sets @at_boot to the value to suggest for config.txt.
 */
typedef char *(*describe_fn)(const struct control *control, int saved, int *at_boot);

/*
 * Returns the messages of @describe for the three controls, joined, or NULL if there are none. Sets
 * @remedy to advice with a line for config.txt, or to NULL. The caller frees both.
 */
static char *describe_all(const struct layers *layers, const struct chip_list *chips,
			  describe_fn describe, char **remedy)
{
	struct service_values values = { UNSET, UNSET, UNSET, UNSET, UNSET };
	const struct chip *deflection = chips_first(chips, KB2512);
	const struct {
		enum kb2512_field field;
		int *at_boot;
	} controls[] = {
		{ KB2512_H_DUTY, &values.h_duty },
		{ KB2512_FREE_RUN_FREQUENCY, &values.free_run },
		{ KB2512_B_PLUS, &values.b_plus },
	};
	char *messages = NULL, *line;

	for (size_t i = 0; deflection && i < ARRAY_SIZE(controls); i++) {
		const struct control *control = chip_field_control(deflection, controls[i].field);
		char *message;
		int saved;

		if (!control)
			continue;

		saved = layers_resolve(layers, KB2512, control->field, &control->range).val;
		if (saved == UNSET)
			continue;

		message = describe(control, saved, controls[i].at_boot);
		if (message)
			str_append(&messages, "; ", message);
		free(message);
	}

	line = format_crt_parameters(&values, false);
	*remedy = line ? xasprintf("to start with these, put below dtoverlay=raster-crt in config.txt: %s",
				   line) : NULL;
	free(line);

	return messages;
}

/*
 * Describes a control whose values in the chip, the profile and the device tree are not all equal.
 */
static char *describe_mismatch(const struct control *control, int saved, int *at_boot)
{
	int board = control->range.def;

	if (saved == control->val && saved == board)
		return NULL;

	*at_boot = saved == board ? control->val : saved;

	return xasprintf("%s is %d now, %d in the profile and %d at boot", control->range.name,
			 control->val, saved, board);
}

/* Describes a control whose saved value has just been overwritten with the device tree's value. */
static char *describe_replaced(const struct control *control, int saved, int *at_boot)
{
	if (saved == control->val || control->val != control->range.def)
		return NULL;

	*at_boot = saved;

	return xasprintf("%s was %d in the profile, and is now saved as the board's %d",
			 control->range.name, saved, control->val);
}

/*
 * Describes the controls that disagree. With a message it also sets @remedy; the caller frees both.
 */
char *service_values_mismatch(const struct layers *layers, const struct chip_list *chips,
			      char **remedy)
{
	return describe_all(layers, chips, describe_mismatch, remedy);
}

static char *describe_with_remedy(const struct layers *layers, const struct chip_list *chips,
				  describe_fn describe)
{
	char *remedy, *text = describe_all(layers, chips, describe, &remedy);

	if (text)
		str_append(&text, "; ", remedy);
	free(remedy);

	return text;
}

/* Returns the message of service_values_mismatch() with its remedy appended. */
char *service_values_remark(const struct layers *layers, const struct chip_list *chips)
{
	return describe_with_remedy(layers, chips, describe_mismatch);
}

/* Describes the values of the profile @before that a save has replaced with the device tree's. */
char *service_values_replaced(const struct layers *before, const struct chip_list *chips)
{
	return describe_with_remedy(before, chips, describe_replaced);
}
