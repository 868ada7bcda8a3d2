// SPDX-License-Identifier: GPL-2.0-only
/* get */

#include "base/report.h"
#include "commands/commands.h"
#include "ui/describe.h"

static int get_all(struct chips *chips)
{
	if (chips_unambiguous(chips))
		return MISUSED;

	for_each_chip(chips, chip) {
		say("%s[%s]\n", chip == chips->list ? "" : "\n", chip->name);
		for_each_control(chip, control)
			report_control(control);
	}

	return 0;
}

int cmd_get(const struct options *options, struct chips *chips)
{
	int ret = chips_select(chips, options->devices) ?: chips_open(chips);
	struct control *control;

	if (!options->count)
		return ret ?: get_all(chips);

	for (int i = 0; i < options->count && !ret; i++) {
		ret = chips_control(chips, options->args[i], &control);
		if (!ret && control->val == UNSET)
			ret = fail("%s does not answer", control->chip->name);
	}

	for (int i = 0; i < options->count && !ret; i++) {
		chips_control(chips, options->args[i], &control);
		report_control(control);
	}

	return ret;
}
