// SPDX-License-Identifier: GPL-2.0-only
/* degauss */

#include "base/report.h"
#include "commands/commands.h"
#include "monitor/chassis.h"

int cmd_degauss(const struct options *options, struct chips *chips)
{
	struct chip *chassis;
	int ret;

	ret = chips_select(chips, options->devices) ?: chips_one(chips, CHASSIS, &chassis);
	ret = ret ?: chassis_degauss(chips);
	if (ret)
		return ret;

	say("Degaussing\n");
	report_set("chip", json_string(chassis->name));

	return 0;
}
