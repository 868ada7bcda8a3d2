// SPDX-License-Identifier: GPL-2.0-only
/* tune */

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/report.h"
#include "base/signals.h"
#include "commands/commands.h"
#include "settings/restore.h"
#include "ui/keys.h"
#include "ui/terminal.h"

enum { KEYS, SIGNALS, FIRST_CHIP };

static int run(struct panel *panel)
{
	struct chips *chips = panel->chips;
	struct pollfd fds[FIRST_CHIP + NUM_KINDS] = {
		[KEYS] = { STDIN_FILENO, POLLIN },
		[SIGNALS] = { open_signals(), POLLIN },
	};
	struct escape escape = { };

	for (unsigned int i = 0; i < chips->count; i++)
		fds[FIRST_CHIP + i] = (struct pollfd){ chips->list[i].fd, POLLPRI };

	while (!panel->done) {
		terminal_draw(panel);

		/* A chip that falls silent while unlocked raises no event. */
		if (poll(fds, FIRST_CHIP + chips->count, 1000) > 0 &&
		    (fds[SIGNALS].revents || fds[KEYS].revents & (POLLHUP | POLLERR)))
			return fail("interrupted; the chips keep their settings");

		for (unsigned int i = 0; i < chips->count; i++) {
			if (fds[FIRST_CHIP + i].revents & (POLLHUP | POLLERR))
				return fail("%s has gone", chips->list[i].name);
			while (chip_next_event(&chips->list[i]))
				;
		}

		keys_read(panel, &escape);
	}

	return 0;
}

static int load(struct chips *chips, const struct recall *recall, void *data)
{
	unsigned int changed = 0;

	return restore(chips, &recall->layers, false, &changed);
}

/* The panel starts from the file that it will save to, unless that is a new one. */
static int load_profile(const struct options *options, struct chips *chips)
{
	const char *file = options->profile;

	if (file && !strcmp(file, "-"))
		return misuse("tune needs a file to save to");
	if (!file || (access(file, F_OK) && errno == ENOENT))
		return 0;

	return recall_each(chips, file, options->connector, true, load, NULL);
}

int cmd_tune(const struct options *options, struct chips *chips)
{
	struct panel panel;
	int ret;

	if (options->json || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return misuse("tune needs a terminal; over SSH, use ssh -t");

	ret = chips_open_selected(chips, options->devices) ?: load_profile(options, chips);
	for_each_chip(chips, chip)
		ret = ret ?: chip_subscribe(chip, false);
	ret = ret ?: terminal_open();
	if (ret)
		return ret;

	panel_init(&panel, chips, options->profile, options->connector);
	ret = run(&panel);
	terminal_close();
	panel_free(&panel);

	return ret;
}
