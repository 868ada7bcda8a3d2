// SPDX-License-Identifier: GPL-2.0-only
/* menu */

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

enum { BUTTONS, SIGNALS, FIRST_CHIP };

struct session {
	struct panel panel;
	struct menu menu;
	struct buttons buttons;
	struct osd osd;
	struct sheet sheet;
};

static int run(struct session *session, int signals)
{
	struct pollfd fds[FIRST_CHIP + NUM_KINDS] = {
		[BUTTONS] = { session->buttons.epoll, POLLIN },
		[SIGNALS] = { signals, POLLIN },
	};
	struct panel *panel = &session->panel;
	struct menu *menu = &session->menu;
	unsigned int count = FIRST_CHIP + panel_poll_fds(panel, fds + FIRST_CHIP);
	struct press press;

	for (;;) {
		if (panel_take_events(panel, fds + FIRST_CHIP) || menu_tick(menu))
			return FAILED;

		/* Each repeat is shown before the next, so that no value runs away unseen. */
		while (!panel->done && buttons_next(&session->buttons, &press)) {
			if (menu_press(menu, press))
				return FAILED;
			if (press.repeat)
				break;
		}
		if (panel->done)
			return 0;

		menu->has_buttons = session->buttons.inputs;
		menu_describe(menu, &session->sheet);
		if (osd_draw(&session->osd, &session->sheet, &panel->screen))
			return FAILED;

		if (poll(fds, count, buttons_timeout(&session->buttons, PANEL_TICK_MS)) > 0 &&
		    fds[SIGNALS].revents)
			return fail("interrupted; unsaved changes are undone");
	}
}

/* The screen is borrowed. Afterwards it is not, and the first mode has its settings again. */
static int run_on_screen(struct session *session, int signals)
{
	struct panel *panel = &session->panel;
	const drmModeModeInfo timings = panel->screen.timings;
	const struct scene first = panel->monitors->context.present.scene;
	struct menu *menu = &session->menu;
	char name[MODE_NAME_SIZE], *cause;
	int ret;

	offers_add_listed(&menu->offers, panel->chips, &panel->screen);
	menu_start(menu);
	mode_name(&first.mode, name);
	report_event("menu",
		     json_pack("{ss ss}", "connector", panel->screen.display.name, "mode", name),
		     "the menu is on %s at %s", panel->screen.display.name, name);

	ret = run(session, signals);
	cause = format("%s", last_failure());

	menu_abandon(menu);
	if (!timings_are_same(&timings, &panel->screen.timings) &&
	    panel_expect_scene(panel, &first))
		note("%s", last_failure());
	screen_release(&panel->screen);

	ret = ret ? fail("%s", cause) : 0;
	free(cause);

	return ret;
}

static int run_with_chips(struct session *session, const struct options *options,
			  struct chips *chips)
{
	struct panel *panel = &session->panel;
	int signals = open_signals(), ret;

	/* A front end that has closed our output must not end us in another mode. */
	signal(SIGPIPE, SIG_IGN);

	panel_init(panel, chips, options->profile, options->connector);
	ret = panel_borrow_screen(panel);
	if (!ret) {
		ret = buttons_open(&session->buttons, options->inputs) ?: panel_start(panel);
		ret = ret ?: run_on_screen(session, signals);
		buttons_close(&session->buttons);
	}
	panel_free(panel);

	return ret;
}

static int check_inputs(const char * const *inputs)
{
	for (; *inputs; inputs++) {
		if (!**inputs)
			return misuse("--input needs a path, or a part of a device's name");
	}

	return 0;
}

int cmd_menu(const struct options *options, struct chips *chips)
{
	struct session *session = checked(calloc(1, sizeof(*session)));
	struct offers *offers = &session->menu.offers;
	int ret;

	session->menu.panel = &session->panel;
	ret = check_inputs(options->inputs) ?: offers_add_modelines(offers, options->modelines) ?:
	      chips_open_selected(chips, options->devices) ?: offers_check(offers, chips);
	if (!ret) {
		session->osd.font = font_open();
		ret = session->osd.font ? run_with_chips(session, options, chips) : FAILED;
	}

	font_close(session->osd.font);
	osd_free(&session->osd);
	free(session);

	return ret;
}
