// SPDX-License-Identifier: GPL-2.0-only
/* The pattern command: shows a test pattern until Enter is pressed or a signal ends the program. */

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/events.h"
#include "base/report.h"
#include "commands/commands.h"
#include "ui/patterns.h"

static int parse_pattern_args(const struct options *options, struct pattern *pattern)
{
	const struct control_range percent = { "the window's level", 0, 100, 100 };
	const struct pattern *found = pattern_find(options->args[0]);
	int level;

	if (!found)
		return BAD_USAGE;

	*pattern = *found;
	if (options->count == 1)
		return 0;
	if (strcmp(found->name, "window"))
		return fail_usage("only the window takes a level");
	if (parse_value(&percent, options->args[1], &level))
		return BAD_USAGE;

	*pattern = pattern_window(level);

	return 0;
}

int cmd_pattern(const struct options *options, struct chip_list *chips)
{
	bool in_foreground = tcgetpgrp(STDIN_FILENO) == getpgrp();
	struct pollfd inputs[] = { { open_termination_signalfd(), POLLIN },
				   { STDIN_FILENO, POLLIN } };
	struct screen screen = { };
	char mode[MODE_NAME_SIZE];
	struct pattern pattern;
	struct profile_selector selector;

	if (parse_pattern_args(options, &pattern))
		return BAD_USAGE;
	if (pattern_show(&pattern, &screen, options->connector))
		return FAILED;

	selector = timings_to_selector(&screen.timings);
	mode_name(&selector.mode, mode);
	report_event("pattern",
		     json_pack("{ss ss ss}", "pattern", pattern.name, "connector",
			       screen.display.name, "mode", mode),
		     "%s on %s at %s; %s ends it", pattern.name, screen.display.name, mode,
		     in_foreground ? "Enter" : "a signal");

	/* Wait for Enter only if this is the terminal's foreground job. */
	if (poll(inputs, in_foreground ? 2 : 1, -1) > 0 && inputs[1].revents)
		getchar();
	screen_release(&screen);

	return 0;
}
