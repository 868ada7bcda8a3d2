// SPDX-License-Identifier: GPL-2.0-only
/* The panel on a terminal of 80x24 or more. It is ASCII, so any link will do. */

#include <curses.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "meaning.h"
#include "panel.h"
#include "report.h"
#include "status.h"
#include "transfer.h"

#define MIN_COLS	60
#define MIN_LINES	12
#define FIRST_ROW	3
#define FOOTER		3
/* All of a row but its bar */
#define ROW_TEXT	52

enum { GOOD = 1, BAD, BAR };

static const char * const page_names[NUM_PAGES] = {
	"Picture", "Colour", "Geometry", "Grayscale", "Service",
};

void panel_close_terminal(void)
{
	if (!isendwin())
		endwin();
}

static void close_and_die(int number)
{
	panel_close_terminal();
	signal(number, SIG_DFL);
	raise(number);
}

int panel_open_terminal(void)
{
	static const int fatal[] = {
		SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2,
	};

	if (!newterm(NULL, stdout, stdin))
		return fail("unknown terminal type '%s'; try TERM=vt100", getenv("TERM") ?: "");

	atexit(panel_close_terminal);
	for (size_t i = 0; i < ARRAY_SIZE(fatal); i++)
		signal(fatal[i], close_and_die);

	/* Raw, so that Ctrl-C asks about unsaved changes like any other way out. */
	raw();
	noecho();
	keypad(stdscr, TRUE);
	nodelay(stdscr, TRUE);
	set_escdelay(100);
	curs_set(0);

	if (has_colors()) {
		start_color();
		use_default_colors();
		init_pair(GOOD, COLOR_GREEN, -1);
		init_pair(BAD, COLOR_WHITE, COLOR_RED);
		init_pair(BAR, COLOR_CYAN, -1);
	}

	return 0;
}

/* Adds text at the cursor, cut at the edge. */
static void put(attr_t style, const char *text)
{
	attrset(style);
	addnstr(text, COLS - 1 - getcurx(stdscr));
	attrset(A_NORMAL);
}

static void put_flag(bool good, const char *yes, const char *no)
{
	put(A_NORMAL, "  ");
	put(good ? COLOR_PAIR(GOOD) : COLOR_PAIR(BAD) | A_BOLD, good ? yes : no);
}

static void draw_header(const struct panel *panel)
{
	struct status status;
	struct chip *chip;

	move(0, 1);
	put(A_BOLD, "rasterctl tune  ");
	put(A_NORMAL, panel->chips->list->monitor);

	chips_one(panel->chips, KB2512, &chip);
	if (chip) {
		status_read(chip, &status);
		if (status.error) {
			put_flag(false, "", "NO ANSWER");
		} else {
			put_flag(status.h_lock, "H locked", "H UNLOCKED");
			put_flag(status.v_lock, "V locked", "V UNLOCKED");
		}
		if (!status.error || status.xray)
			put_flag(!status.xray, "X-ray ok", "X-RAY TRIPPED");
	}

	if (panel_is_unsaved(panel))
		put(A_BOLD, "  unsaved");
}

static void draw_tabs(const struct panel *panel)
{
	char text[32];

	move(1, 0);
	for (enum page page = 0; page < NUM_PAGES; page++) {
		snprintf(text, sizeof(text), " %d %s%s ", page + 1, page_names[page],
			 panel_is_locked(panel, page) ? " (locked)" : "");
		put(page == panel->page ? A_REVERSE | A_BOLD : A_NORMAL, text);
		put(A_NORMAL, " ");
	}

	mvhline(2, 0, '-', COLS);
}

static void draw_row(const struct control *control, int y, bool selected, bool locked)
{
	const struct range *range = &control->range;
	int width = COLS - ROW_TEXT, span = range->max - range->min;
	int filled = span ? (width * (control->val - range->min) + span / 2) / span : width;
	attr_t style = locked ? A_DIM : A_NORMAL;
	char text[80], buf[MEANING_SIZE];

	move(y, 0);
	snprintf(text, sizeof(text), "%c %-21s", selected ? '>' : ' ', range->name);
	put(selected ? style | A_REVERSE : style, text);

	put(style, " [");
	for (int i = 0; i < width; i++)
		put(i < filled ? style | COLOR_PAIR(BAR) : style, i < filled ? "#" : ".");

	snprintf(text, sizeof(text), "] %4d  %s", control->val,
		 meaning(control, control->val, buf));
	put(selected ? style | A_BOLD : style, text);
}

static void draw_levels(const struct chip *chip, int y)
{
	struct ladder ladder = ladder_of(chip);
	int val[MAX_FIELDS];
	char text[24];

	chip_values(chip, val);
	for (int i = 0; i < ADD8502_NUM_TAPS; i++) {
		int set = i / ADD8502_TAPS_PER_SET, output = i % ADD8502_TAPS_PER_SET;

		if (!output)
			move(y + set, 2);
		snprintf(text, sizeof(text), "V%c%d %.3f V   ", "PN"[set], output,
			 ladder_mv(&ladder, val[ADD8502_UPPER_DAC], val[ADD8502_LOWER_DAC],
				   ladder.taps[i]) / 1000);
		put(A_NORMAL, text);
	}
}

static void draw_service_notice(const struct chip *chip, int y, bool locked)
{
	char *command = format("echo %d > %s/service_mode", locked, chip->dir);

	move(y, 2);
	put(COLOR_PAIR(BAD) | A_BOLD, locked ? " LOCKED " : " SERVICE MODE ");
	put(A_NORMAL, " These can destroy the line stage or raise the anode voltage.");
	move(y + 1, 2);
	put(A_NORMAL, locked ? "To unlock, as root: " : "To lock, as root: ");
	put(A_NORMAL, command);
	free(command);
}

static void draw_page(struct panel *panel)
{
	struct page_rows *page = &panel->pages[panel->page];
	bool locked = panel_is_locked(panel, panel->page);
	int room = LINES - FIRST_ROW - FOOTER, below = FIRST_ROW + page->count + 1;

	if (!page->count) {
		mvaddstr(FIRST_ROW, 2, "This monitor has no chip with such controls.");
		return;
	}

	page->top = page->count <= room ? 0 :
		    clamp(page->top, page->selected - room + 1, page->selected);
	for (int i = page->top; i < page->count && i < page->top + room; i++)
		draw_row(page->rows[i].control, FIRST_ROW + i - page->top, i == page->selected,
			 locked);

	if (page->count + 3 > room)
		return;
	if (panel->page == GRAYSCALE)
		draw_levels(page->rows[0].control->chip, below);
	if (panel->page == SERVICE)
		draw_service_notice(page->rows[0].control->chip, below, locked);
}

static void draw_footer(const struct panel *panel)
{
	mvhline(LINES - FOOTER, 0, '-', COLS);
	if (panel->pattern)
		mvprintw(LINES - FOOTER, 2, " pattern: %s ", panel->pattern->name);

	/* A message may take both lines. */
	if (panel->message[0]) {
		attrset(A_BOLD);
		mvaddnstr(LINES - 2, 1, panel->message, 2 * COLS - 2);
		attrset(A_NORMAL);
		return;
	}

	move(LINES - 2, 1);
	put(A_NORMAL,
	    "Up/Down pick  Left/Right fine  PgUp/PgDn coarse  Tab page  d default  u undo");
	move(LINES - 1, 1);
	put(A_NORMAL, "s save  m save for this mode  p next pattern  P no pattern  q quit");
}

void panel_draw(struct panel *panel)
{
	erase();

	if (COLS < MIN_COLS || LINES < MIN_LINES) {
		mvaddstr(0, 0,
			 panel->asking ? panel->message : "The terminal is too small. q quits.");
	} else {
		draw_header(panel);
		draw_tabs(panel);
		draw_page(panel);
		draw_footer(panel);
	}

	refresh();
}
