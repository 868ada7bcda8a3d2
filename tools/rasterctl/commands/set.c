// SPDX-License-Identifier: GPL-2.0-only
/* set */

#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "commands/commands.h"
#include "ui/describe.h"

static int stage(struct control *control, const char *text)
{
	const char *name = control->range.name;
	int val = control->val;
	bool stopped;
	char *doubt;

	if (control_is_status(control))
		return fail("%s is a status, and cannot be set", name);
	if (control_is_locked(control))
		return fail("%s is a service control, which can damage the monitor; to unlock it, as root: echo 1 > %s/service_mode",
			    name, control->chip->dir);
	if (parse_change(&control->range, text, &val, &stopped))
		return FAILED;
	if (control->staged != UNSET && control->staged != val)
		return misuse("%s is given twice", name);

	control->staged = val;
	if (stopped)
		note("%s stops at %d, %s", name, val, control_has_board_limit(control, val) ?
		     "the board's limit" : "the end of its range");

	doubt = value_doubt(&control->range, text);
	if (doubt)
		note("%s", doubt);
	free(doubt);

	return 0;
}

int cmd_set(const struct options *options, struct chips *chips)
{
	struct control *control;
	int ret;

	for (int i = 0; i < options->count; i++) {
		if (!strchr(options->args[i], '='))
			return misuse("'%s' is not NAME=VALUE", options->args[i]);
	}

	ret = chips_select(chips, options->devices) ?: chips_open(chips);

	/* This cuts each argument down to its name. */
	for (int i = 0; i < options->count && !ret; i++) {
		char *value = options->args[i];

		ret = chips_control(chips, strsep(&value, "="), &control) ?: stage(control, value);
	}

	ret = ret ?: chips_commit(chips);

	for (int i = 0; i < options->count && !ret; i++) {
		chips_control(chips, options->args[i], &control);
		report_control(control);
	}

	return ret;
}
