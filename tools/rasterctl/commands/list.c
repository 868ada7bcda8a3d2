// SPDX-License-Identifier: GPL-2.0-only
/* list */

#include "base/report.h"
#include "commands/commands.h"
#include "ui/roster.h"

static int list(struct context *context, void *data)
{
	say("%s\n", context->monitor);
	report_append("monitors", describe_monitor(context));
	for_each_chip(&context->chips, chip)
		say("  %-22s %s\n", chip->name, chip->node ?: "(no node)");

	return 0;
}

int cmd_list(const struct options *options, struct chips *chips)
{
	int ret = chips_select(chips, options->devices);

	if (ret)
		chips_free(chips);

	report_set("monitors", json_array());
	context_each(chips, false, NULL, NULL, list, NULL);

	return ret;
}
