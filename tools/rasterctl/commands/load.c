// SPDX-License-Identifier: GPL-2.0-only
/* load */

#include <unistd.h>

#include "base/report.h"
#include "commands/commands.h"
#include "settings/restore.h"

struct loading {
	const struct options *options;
	unsigned int changed;
};

static int load(struct chips *chips, const struct recall *recall, void *data)
{
	struct loading *loading = data;
	const struct options *options = loading->options;

	/* A profile from before there were records gets one here, if the user may write it. */
	if (!options->args[0])
		catalog_bind(chips->list->monitor, &recall->own, NULL);

	return recall_note_leftovers(recall, chips, options->service) ?:
	       restore(chips, &recall->layers, options->service, &loading->changed);
}

int cmd_load(const struct options *options, struct chips *chips)
{
	struct loading loading = { options };
	int ret;

	if (options->service && geteuid())
		return fail("--service is for root alone");

	ret = chips_select(chips, options->devices) ?: chips_unambiguous(chips) ?:
	      recall_each(chips, options->args[0], options->connector, !options->if_saved, load,
			  &loading);
	if (!ret || loading.changed)
		restore_report("Loaded", loading.changed);

	return ret;
}
