// SPDX-License-Identifier: GPL-2.0-only
/* The menu command: runs the on-screen menu. */

#include <poll.h>
#include <signal.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/report.h"
#include "commands/commands.h"
#include "ui/buttons.h"
#include "ui/editor.h"
#include "ui/menu.h"
#include "ui/osd.h"

/* The indexes of the file descriptors for poll() */
enum { BUTTONS, SIGNALS, FIRST_CHIP };

struct menu_session {
	struct editor editor;
	struct menu menu;
	struct buttons buttons;
	struct osd osd;
	struct menu_view view;
};

static int run_event_loop(struct menu_session *session, int signals)
{
	struct pollfd fds[FIRST_CHIP + NUM_CHIP_KINDS] = {
		[BUTTONS] = { session->buttons.epoll, POLLIN },
		[SIGNALS] = { signals, POLLIN },
	};
	struct editor *editor = &session->editor;
	struct menu *menu = &session->menu;
	unsigned int count = FIRST_CHIP + editor_poll_fds(editor, fds + FIRST_CHIP);
	struct button_press press;

	for (;;) {
		if (editor_take_events(editor, fds + FIRST_CHIP) || menu_tick(menu))
			return FAILED;

		/* Draw after each auto-repeat, so that no value runs away unseen. */
		while (!editor->done && buttons_next(&session->buttons, &press)) {
			if (menu_press(menu, press))
				return FAILED;
			if (press.repeat)
				break;
		}
		if (editor->done)
			return 0;

		menu->has_buttons = session->buttons.inputs;
		menu_build_view(menu, &session->view);
		if (osd_draw(&session->osd, &session->view, &editor->screen))
			return FAILED;

		if (poll(fds, count, buttons_timeout(&session->buttons, EDITOR_TICK_MS)) > 0 &&
		    fds[SIGNALS].revents)
			return fail("interrupted; unsaved changes are undone");
	}
}

/*
 * Runs the menu on the acquired screen. Afterwards it undoes unsaved changes, applies the initial
 * video mode's settings again, and releases the screen.
 */
static int run_on_screen(struct menu_session *session, int signals)
{
	struct editor *editor = &session->editor;
	const drmModeModeInfo timings = editor->screen.timings;
	const struct profile_selector initial = editor->monitors->engine.input.selector;
	struct menu *menu = &session->menu;
	char name[MODE_NAME_SIZE], *cause;
	int ret;

	mode_list_add_connector_modes(&menu->mode_list, editor->chips, &editor->screen);
	menu_start(menu);
	mode_name(&initial.mode, name);
	report_event("menu",
		     json_pack("{ss ss}", "connector", editor->screen.display.name, "mode", name),
		     "the menu is on %s at %s", editor->screen.display.name, name);

	ret = run_event_loop(session, signals);
	/* Keep the failure's message, which the clean-up may overwrite. */
	cause = xasprintf("%s", last_failure());

	menu_abandon(menu);
	if (!timings_are_same(&timings, &editor->screen.timings) &&
	    editor_prepare_for_mode(editor, &initial))
		report_note("%s", last_failure());
	screen_release(&editor->screen);

	if (ret)
		ret = fail("%s", cause);
	free(cause);

	return ret;
}

static int run_with_chips(struct menu_session *session, const struct options *options,
			  struct chip_list *chips)
{
	struct editor *editor = &session->editor;
	int signals = open_termination_signalfd(), ret;

	/* If a front end closes our output, SIGPIPE must not kill us in another video mode. */
	signal(SIGPIPE, SIG_IGN);

	editor_init(editor, chips, options->profile, options->connector);
	ret = editor_acquire_screen(editor);
	if (!ret) {
		ret = buttons_open(&session->buttons, options->inputs);
		if (!ret)
			ret = editor_start(editor);
		if (!ret)
			ret = run_on_screen(session, signals);
		buttons_close(&session->buttons);
	}
	editor_free(editor);

	return ret;
}

static int check_inputs(const char * const *inputs)
{
	for (; *inputs; inputs++) {
		if (!**inputs)
			return fail_usage("--input needs a path, or a part of a device's name");
	}

	return 0;
}

/* Checks the options, opens the chips and the font, and runs the menu. The caller cleans up. */
static int run_session(struct menu_session *session, const struct options *options,
		       struct chip_list *chips)
{
	struct mode_list *mode_list = &session->menu.mode_list;
	int ret;

	ret = check_inputs(options->inputs);
	if (ret)
		return ret;
	ret = mode_list_add_modelines(mode_list, options->modelines);
	if (ret)
		return ret;
	ret = chips_open_selected(chips, options->devices);
	if (ret)
		return ret;
	ret = mode_list_check(mode_list, chips);
	if (ret)
		return ret;

	session->osd.font = font_open();
	if (!session->osd.font)
		return FAILED;

	return run_with_chips(session, options, chips);
}

int cmd_menu(const struct options *options, struct chip_list *chips)
{
	struct menu_session *session = check_alloc(calloc(1, sizeof(*session)));
	int ret;

	session->menu.editor = &session->editor;
	ret = run_session(session, options, chips);

	font_close(session->osd.font);
	osd_free(&session->osd);
	free(session);

	return ret;
}
