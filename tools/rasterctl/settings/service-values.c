// SPDX-License-Identifier: GPL-2.0-only
/* Compares the service controls' values in the chip, in the profile and in the device tree. */

#include <stdlib.h>

#include "base/alloc.h"
#include "capture/overlay-text.h"
#include "settings/service-values.h"

/*
 * Describes the service controls whose values in the chip, the profile and the device tree are not
 * all equal. With a message it also sets @remedy, to advice with a line for config.txt. The caller
 * frees both.
 */
char *service_values_mismatch(const struct layers *layers, const struct chip_list *chips,
			      char **remedy)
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

/* Returns the message of service_values_mismatch() with its remedy appended. */
char *service_values_remark(const struct layers *layers, const struct chip_list *chips)
{
	char *remedy, *text = service_values_mismatch(layers, chips, &remedy);

	if (text)
		str_append(&text, "; ", remedy);
	free(remedy);

	return text;
}
