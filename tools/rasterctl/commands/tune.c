// SPDX-License-Identifier: GPL-2.0-only
/* tune */

#include <poll.h>
#include <unistd.h>

#include "base/events.h"
#include "base/report.h"
#include "commands/commands.h"
#include "ui/editor.h"
#include "ui/terminal.h"

enum { KEYS, SIGNALS, FIRST_CHIP };

static int run(struct panel *panel)
{
	struct pollfd fds[FIRST_CHIP + NUM_KINDS] = {
		[KEYS] = { STDIN_FILENO, POLLIN },
		[SIGNALS] = { open_signals(), POLLIN },
	};
	unsigned int count = FIRST_CHIP + panel_poll_fds(panel, fds + FIRST_CHIP);
	struct escape escape = { };

	while (!panel->done) {
		terminal_draw(panel);

		if (poll(fds, count, PANEL_TICK_MS) > 0 &&
		    (fds[SIGNALS].revents || fds[KEYS].revents & (POLLHUP | POLLERR)))
			return fail("interrupted; the chips keep their settings");
		if (panel_take_events(panel, fds + FIRST_CHIP))
			return FAILED;

		panel_follow(panel);
		keys_read(panel, &escape);
	}

	return 0;
}

int cmd_tune(const struct options *options, struct chips *chips)
{
	struct panel panel;
	int ret;

	if (options->json || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return misuse("tune needs a terminal; over SSH, use ssh -t");

	ret = chips_open_selected(chips, options->devices);
	if (ret)
		return ret;

	panel_init(&panel, chips, options->profile, options->connector);
	ret = panel_start(&panel) ?: terminal_open();
	if (!ret) {
		ret = run(&panel);
		terminal_close();
	}
	panel_free(&panel);

	return ret;
}
