// SPDX-License-Identifier: GPL-2.0-only
/* list */

#include "base/report.h"
#include "commands/commands.h"
#include "ui/roster.h"

int cmd_list(const struct options *options, struct chips *chips)
{
	int ret = chips_select(chips, options->devices);

	if (ret)
		chips_free(chips);

	report_set("monitors", json_array());
	for_each_monitor(chips, monitor) {
		say("%s\n", monitor.list->monitor);
		report_append("monitors", describe_monitor(&monitor));
		for_each_chip(&monitor, chip)
			say("  %-22s %s\n", chip->name, chip->node ?: "(no node)");
	}

	return ret;
}
