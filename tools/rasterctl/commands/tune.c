// SPDX-License-Identifier: GPL-2.0-only
/* The tune command: runs the editor on a terminal. */

#include <poll.h>
#include <unistd.h>

#include "base/events.h"
#include "base/report.h"
#include "commands/commands.h"
#include "ui/editor.h"
#include "ui/terminal.h"

/* The indexes of the file descriptors for poll() */
enum { KEYS, SIGNALS, FIRST_CHIP };

static int run_event_loop(struct editor *editor)
{
	struct pollfd fds[FIRST_CHIP + NUM_CHIP_KINDS] = {
		[KEYS] = { STDIN_FILENO, POLLIN },
		[SIGNALS] = { open_termination_signalfd(), POLLIN },
	};
	unsigned int count = FIRST_CHIP + editor_poll_fds(editor, fds + FIRST_CHIP);
	struct escape_parser escape = { };

	while (!editor->done) {
		terminal_draw(editor);

		if (poll(fds, count, EDITOR_TICK_MS) > 0 &&
		    (fds[SIGNALS].revents || fds[KEYS].revents & (POLLHUP | POLLERR)))
			return fail("interrupted; the chips keep their settings");
		if (editor_take_events(editor, fds + FIRST_CHIP))
			return FAILED;

		editor_sync(editor);
		terminal_read_keys(editor, &escape);
	}

	return 0;
}

int cmd_tune(const struct options *options, struct chip_list *chips)
{
	struct editor editor;
	int ret;

	if (options->json || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return fail_usage("tune needs a terminal; over SSH, use ssh -t");

	ret = chips_open_selected(chips, options->devices);
	if (ret)
		return ret;

	editor_init(&editor, chips, options->profile, options->connector);
	ret = editor_start(&editor);
	if (!ret)
		ret = terminal_open();
	if (!ret) {
		ret = run_event_loop(&editor);
		terminal_close();
	}
	editor_free(&editor);

	return ret;
}
