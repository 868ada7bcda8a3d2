// SPDX-License-Identifier: GPL-2.0-only
/* reset */

#include <unistd.h>

#include "base/report.h"
#include "commands/commands.h"
#include "commands/loading.h"

struct resetting {
	bool service;
	unsigned int changed;
};

static int reset(struct context *context, void *data)
{
	struct resetting *resetting = data;
	const struct change change = { CHANGE_RESET, .service = resetting->service };
	struct chips *chips = &context->chips;

	context_lock(context, LOCK_WAIT_MS);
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

	return commit_and_count(context, &change, &resetting->changed);
}

int cmd_reset(const struct options *options, struct chips *chips)
{
	struct resetting resetting = { options->service };
	int ret;

	if (options->service && geteuid())
		return fail("--service is for root alone");

	ret = chips_select(chips, options->devices) ?: chips_unambiguous(chips) ?:
	      context_each(chips, false, NULL, NULL, reset, &resetting);
	if (!ret || resetting.changed)
		report_changed("Reset", resetting.changed);

	return ret;
}
