// SPDX-License-Identifier: GPL-2.0-only
/* tune: what the panel's keys do. */

#include <curses.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "memory.h"
#include "panel.h"
#include "report.h"

#define COARSE_STEPS	16
#define KEY_ESCAPE	0x1b
#define CONTROL(letter)	((letter) & 0x1f)

enum { KEYS, SIGNALS, FIRST_CHIP };

struct undo {
	enum page page;
	int row;
	int val;
};

struct tuner {
	const struct options *options;
	struct panel panel;
	struct screen screen;
	struct undo *undos;
	size_t num_undos;
	bool done;
};

static void tell(struct tuner *tuner, const char *text)
{
	snprintf(tuner->panel.message, sizeof(tuner->panel.message), "%s", text);
}

static struct control *selected(struct panel *panel)
{
	struct page_rows *page = &panel->pages[panel->page];

	return page->count ? page->rows[page->selected].control : NULL;
}

/* Sets the selected control. Returns whether it has the value now. */
static bool send(struct tuner *tuner, int val)
{
	struct panel *panel = &tuner->panel;

	if (panel_is_locked(panel, panel->page)) {
		tell(tuner, "This page is locked outside service mode.");
		return false;
	}

	selected(panel)->staged = val;
	if (chips_commit(panel->chips)) {
		tell(tuner, last_failure());
		return false;
	}

	return true;
}

static void change(struct tuner *tuner, int val)
{
	struct panel *panel = &tuner->panel;
	struct control *control = selected(panel);
	struct undo undo = { panel->page, panel->pages[panel->page].selected, control->val };

	val = clamp(val, control->range.min, control->range.max);
	if (!send(tuner, val) || val == undo.val)
		return;

	tuner->undos = checked(reallocarray(tuner->undos, tuner->num_undos + 1, sizeof(undo)));
	tuner->undos[tuner->num_undos++] = undo;
}

static void undo_last(struct tuner *tuner)
{
	const struct undo *last;

	if (!tuner->num_undos) {
		tell(tuner, "Nothing to undo.");
		return;
	}

	last = &tuner->undos[tuner->num_undos - 1];
	tuner->panel.page = last->page;
	tuner->panel.pages[last->page].selected = last->row;
	tuner->num_undos -= send(tuner, last->val);
}

static bool save(struct tuner *tuner, bool for_mode)
{
	struct mode mode = tuner->screen.mode;
	char name[MODE_NAME_SIZE];

	if ((!mode.width && display_current_mode(tuner->options->connector, &mode) && for_mode) ||
	    memory_save(tuner->panel.chips, tuner->options->profile, &mode, for_mode)) {
		tell(tuner, last_failure());
		return false;
	}

	panel_mark_saved(&tuner->panel);
	snprintf(tuner->panel.message, sizeof(tuner->panel.message), "Saved%s%s.",
		 for_mode ? " for " : "", for_mode ? mode_name(&mode, name) : "");

	return true;
}

static void next_pattern(struct tuner *tuner)
{
	const struct pattern *shown = tuner->panel.pattern;
	const struct pattern *next = shown && shown[1].name ? shown + 1 : patterns;

	tuner->panel.pattern = next;
	if (screen_show(&tuner->screen, tuner->options->connector, next)) {
		tuner->panel.pattern = NULL;
		tell(tuner, last_failure());
	}
}

static void quit(struct tuner *tuner)
{
	tuner->panel.asking = panel_is_unsaved(&tuner->panel);
	tuner->done = !tuner->panel.asking;
	tell(tuner, "Save the changes?  y save  m save for this mode  n leave unsaved  Esc stay");
}

static void answer(struct tuner *tuner, int key)
{
	tuner->panel.asking = false;

	if (key == 'y' || key == 'm')
		tuner->done = save(tuner, key == 'm');
	else
		tuner->done = key == 'n';
}

/* The keys that act on the selected row */
static void adjust(struct tuner *tuner, struct control *control, int key)
{
	struct page_rows *page = &tuner->panel.pages[tuner->panel.page];
	int coarse = (control->range.max - control->range.min + 1) / COARSE_STEPS;

	/* A service control moves by one code, whatever the key. */
	if (!coarse || control_is_service(control))
		coarse = 1;

	if (key == KEY_UP || key == 'k')
		page->selected -= page->selected > 0;
	else if (key == KEY_DOWN || key == 'j')
		page->selected += page->selected < page->count - 1;
	else if (key == KEY_RIGHT || key == '+' || key == 'l')
		change(tuner, control->val + 1);
	else if (key == KEY_LEFT || key == '-' || key == 'h')
		change(tuner, control->val - 1);
	else if (key == KEY_PPAGE || key == KEY_SRIGHT || key == ']')
		change(tuner, control->val + coarse);
	else if (key == KEY_NPAGE || key == KEY_SLEFT || key == '[')
		change(tuner, control->val - coarse);
	else if (key == 'd')
		change(tuner, control->range.def);
}

static void press(struct tuner *tuner, int key)
{
	struct panel *panel = &tuner->panel;

	panel->message[0] = '\0';
	if (panel->asking) {
		answer(tuner, key);
		return;
	}

	switch (key) {
	case '1' ... '0' + NUM_PAGES:
		panel->page = key - '1';
		break;
	case '\t':
	case KEY_BTAB:
		panel->page = (panel->page + (key == '\t' ? 1 : NUM_PAGES - 1)) % NUM_PAGES;
		break;
	case 'u':
		undo_last(tuner);
		break;
	case 's':
	case 'm':
		save(tuner, key == 'm');
		break;
	case 'p':
		next_pattern(tuner);
		break;
	case 'P':
		screen_release(&tuner->screen);
		panel->pattern = NULL;
		break;
	case CONTROL('l'):
		clearok(curscr, TRUE);
		break;
	case 'q':
	case KEY_ESCAPE:
	case CONTROL('c'):
		quit(tuner);
		break;
	default:
		if (selected(panel))
			adjust(tuner, selected(panel), key);
	}
}

static int run(struct tuner *tuner)
{
	struct chips *chips = tuner->panel.chips;
	struct pollfd fds[FIRST_CHIP + NUM_KINDS] = {
		[KEYS] = { STDIN_FILENO, POLLIN },
		[SIGNALS] = { open_signals(), POLLIN },
	};
	int key;

	for (unsigned int i = 0; i < chips->count; i++)
		fds[FIRST_CHIP + i] = (struct pollfd){ chips->list[i].fd, POLLPRI };

	while (!tuner->done) {
		panel_draw(&tuner->panel);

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

		while (!tuner->done && (key = getch()) != ERR) {
			if (key != KEY_RESIZE)
				press(tuner, key);
		}
	}

	return 0;
}

int cmd_tune(const struct options *options, struct chips *chips)
{
	struct tuner tuner = { .options = options };
	int ret;

	if (options->json || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return misuse("tune needs a terminal; over SSH, use ssh -t");

	ret = chips_open_selected(chips, options->devices);
	for_each_chip(chips, chip)
		ret = ret ?: chip_subscribe(chip, false);
	ret = ret ?: panel_open_terminal();
	if (ret)
		return ret;

	panel_init(&tuner.panel, chips);
	ret = run(&tuner);
	panel_close_terminal();
	screen_release(&tuner.screen);
	free(tuner.undos);

	return ret;
}
