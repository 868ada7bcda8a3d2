// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "capture/overlay-text.h"
#include "settings/service-values.h"

/* Returns how a control stands, or NULL if that is as it should be. Sets @at_boot for the cure. */
typedef char *(*describer)(const struct control *control, int saved, int *at_boot);

static char *describe_all(const struct layers *layers, const struct chip_list *chips,
			  describer describe, char **remedy)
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
	char *all = NULL, *line;

	for (size_t i = 0; deflection && i < ARRAY_SIZE(controls); i++) {
		const struct control *control = chip_field_control(deflection, controls[i].field);
		int saved = !control ? UNSET :
			    layers_resolve(layers, KB2512, control->field, &control->range).val;
		char *one = saved == UNSET ? NULL : describe(control, saved, controls[i].at_boot);

		if (one)
			str_append(&all, "; ", one);
		free(one);
	}

	line = describe_crt_parameters(&values, false);
	*remedy = line ? xasprintf("to start with these, put below dtoverlay=raster-crt in config.txt: %s",
				   line) : NULL;
	free(line);

	return all;
}

static char *describe_mismatch(const struct control *control, int saved, int *at_boot)
{
	int board = control->range.def;

	if (saved == control->val && saved == board)
		return NULL;

	*at_boot = saved == board ? control->val : saved;

	return xasprintf("%s is %d now, %d in the profile and %d at boot", control->range.name,
			 control->val, saved, board);
}

static char *describe_replaced(const struct control *control, int saved, int *at_boot)
{
	if (saved == control->val || control->val != control->range.def)
		return NULL;

	*at_boot = saved;

	return xasprintf("%s was %d in the profile, and is now saved as the board's %d",
			 control->range.name, saved, control->val);
}

/* With a text it also sets @remedy, to be freed. */
char *service_values_mismatch(const struct layers *layers, const struct chip_list *chips,
			      char **remedy)
{
	return describe_all(layers, chips, describe_mismatch, remedy);
}

static char *with_cure(const struct layers *layers, const struct chip_list *chips,
		       describer describe)
{
	char *remedy, *text = describe_all(layers, chips, describe, &remedy);

	if (text)
		str_append(&text, "; ", remedy);
	free(remedy);

	return text;
}

char *service_values_remark(const struct layers *layers, const struct chip_list *chips)
{
	return with_cure(layers, chips, describe_mismatch);
}

/* After a save: the values that it has replaced with those that the board starts with */
char *service_values_replaced(const struct layers *before, const struct chip_list *chips)
{
	return with_cure(before, chips, describe_replaced);
}
