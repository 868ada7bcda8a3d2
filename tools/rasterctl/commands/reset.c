// SPDX-License-Identifier: GPL-2.0-only
/* reset */

#include <unistd.h>

#include "base/report.h"
#include "commands/commands.h"
#include "settings/restore.h"

struct resetting {
	bool service;
	unsigned int changed;
};

static int reset(struct chips *chips, void *data)
{
	const struct layers defaults = { .reset = true };
	struct resetting *resetting = data;

	if (chips_open(chips))
		return FAILED;

	for_each_chip(chips, chip) {
		for_each_control(chip, control) {
			if (control_is_service(control) && !resetting->service &&
			    control->val != control->range.def)
				note("%s is left alone unless root passes --service",
				     control->range.name);
		}
	}

	return restore(chips, &defaults, resetting->service, &resetting->changed);
}

int cmd_reset(const struct options *options, struct chips *chips)
{
	struct resetting resetting = { options->service };
	int ret;

	if (options->service && geteuid())
		return fail("--service is for root alone");

	ret = chips_select(chips, options->devices) ?: chips_unambiguous(chips) ?:
	      chips_each(chips, false, reset, &resetting);
	if (!ret || resetting.changed)
		restore_report("Reset", resetting.changed);

	return ret;
}
