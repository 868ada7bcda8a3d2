// SPDX-License-Identifier: GPL-2.0-only
/* pattern */

#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "base/report.h"
#include "base/signals.h"
#include "commands/commands.h"
#include "ui/patterns.h"

int cmd_pattern(const struct options *options, struct chips *chips)
{
	const struct pattern *pattern = pattern_find(options->args[0]);
	bool terminal = tcgetpgrp(STDIN_FILENO) == getpgrp();
	struct pollfd inputs[] = { { open_signals(), POLLIN }, { STDIN_FILENO, POLLIN } };
	struct screen screen = { };
	char mode[MODE_NAME_SIZE];

	if (!pattern)
		return MISUSED;
	if (pattern_show(pattern, &screen, options->connector))
		return FAILED;

	mode_name(&screen.mode, mode);
	report_event("pattern",
		     json_pack("{ss ss ss}", "pattern", pattern->name, "connector",
			       screen.display.name, "mode", mode),
		     "%s on %s at %s; %s ends it", pattern->name, screen.display.name, mode,
		     terminal ? "Enter" : "a signal");

	if (poll(inputs, 1 + terminal, -1) > 0 && inputs[1].revents)
		getchar();
	screen_release(&screen);

	return 0;
}
