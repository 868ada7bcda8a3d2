// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws the editor on a terminal. The output is plain ASCII, so that it works over any connection.
 * Below 80 columns the texts are shortened.
 */

#include <curses.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "monitor/chip.h"
#include "monitor/status.h"
#include "ui/terminal.h"

#define MIN_COLS	40
#define MIN_LINES	12
#define FIRST_ROW	3
#define FOOTER		3
/* The columns that a row needs besides its bar, with and without the meaning of its value */
#define ROW_TEXT	52
#define SHORT_ROW_TEXT	32

/* The curses colour pairs */
enum { PAIR_GOOD = 1, PAIR_BAD, PAIR_BAR };

void terminal_close(void)
{
	if (!isendwin())
		endwin();
}

/* Restores the terminal after a fatal signal, and then lets the signal end the program. */
static void close_and_die(int number)
{
	terminal_close();
	signal(number, SIG_DFL);
	raise(number);
}

int terminal_open(void)
{
	static const int fatal[] = {
		SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2,
	};

	if (!newterm(NULL, stdout, stdin))
		return fail("unknown terminal type '%s'; try TERM=vt100", getenv("TERM") ?: "");

	atexit(terminal_close);
	for (size_t i = 0; i < ARRAY_SIZE(fatal); i++)
		signal(fatal[i], close_and_die);

	/*
	 * Use raw mode, so that Ctrl-C asks about unsaved changes like any other way of quitting.
	 */
	raw();
	noecho();
	keypad(stdscr, TRUE);
	set_escdelay(100);
	curs_set(0);

	if (has_colors()) {
		start_color();
		use_default_colors();
		init_pair(PAIR_GOOD, COLOR_GREEN, -1);
		init_pair(PAIR_BAD, COLOR_WHITE, COLOR_RED);
		init_pair(PAIR_BAR, COLOR_CYAN, -1);
	}

	return 0;
}

bool terminal_fits(void)
{
	return COLS >= MIN_COLS && LINES >= MIN_LINES;
}

static bool is_narrow(void)
{
	return COLS < 80;
}

/* Writes @text at the cursor, and truncates it at the right edge. */
static void put_text(attr_t style, const char *text)
{
	attrset(style);
	addnstr(text, COLS - 1 - getcurx(stdscr));
	attrset(A_NORMAL);
}

/* Writes the text @yes in green if @good, or else the text @no on red. */
static void put_flag(bool good, const char *yes, const char *no)
{
	put_text(A_NORMAL, is_narrow() ? " " : "  ");
	put_text(good ? COLOR_PAIR(PAIR_GOOD) : COLOR_PAIR(PAIR_BAD) | A_BOLD, good ? yes : no);
}

static void draw_header(const struct editor *editor)
{
	const struct chip *chip = chips_first(editor->chips, KB2512);
	struct deflection_status status;

	move(0, 0);
	if (!is_narrow())
		put_text(A_BOLD, " rasterctl tune  ");
	if (!is_narrow() || !chip)
		put_text(A_NORMAL, editor->chips->list->monitor_name);

	if (chip) {
		status_read(chip, &status);
		if (status.error) {
			put_flag(false, "", "NO ANSWER");
		} else if (!strcmp(status.state, "out-of-range")) {
			put_flag(false, "", "OUT OF RANGE");
		} else if (!strcmp(status.state, "no-chassis")) {
			put_flag(false, "", "NO CHASSIS DRIVER");
		} else {
			put_flag(status.h_lock, "H locked", "H UNLOCKED");
			put_flag(status.v_lock, "V locked", "V UNLOCKED");
		}
		if (!status.error || status.xray)
			put_flag(!status.xray, "X-ray ok", "X-RAY TRIPPED");
	}

	if (editor_has_unsaved_changes(editor) && !is_narrow())
		put_text(A_BOLD, "  unsaved");
}

static void draw_tabs(const struct editor *editor)
{
	char text[32];

	move(1, 0);
	for (enum page page = 0; page < NUM_PAGES; page++) {
		if (is_narrow() && page != editor->page)
			snprintf(text, sizeof(text), " %d ", page + 1);
		else
			snprintf(text, sizeof(text), " %d %s%s ", page + 1, page_names[page],
				 editor_page_is_locked(editor, page) ? " (locked)" : "");
		put_text(page == editor->page ? A_REVERSE | A_BOLD : A_NORMAL, text);
		put_text(A_NORMAL, " ");
	}

	mvhline(2, 0, '-', COLS);
	if (editor_has_unsaved_changes(editor) && is_narrow()) {
		move(2, COLS - 11);
		put_text(A_BOLD, " unsaved ");
	}
}

static void draw_row(const struct row *row, int y, bool selected, bool locked)
{
	int width = COLS - (is_narrow() ? SHORT_ROW_TEXT : ROW_TEXT);
	int filled = lround(width * row_bar_fraction(row));
	attr_t style = locked ? A_DIM : A_NORMAL;
	char text[80], buf[UNITS_SIZE];

	move(y, 0);
	snprintf(text, sizeof(text), "%c %-21s", selected ? '>' : ' ', row_name(row));
	put_text(selected ? style | A_REVERSE : style, text);

	put_text(style, " [");
	for (int i = 0; i < width; i++)
		put_text(i < filled ? style | COLOR_PAIR(PAIR_BAR) : style, i < filled ? "#" : ".");

	snprintf(text, sizeof(text), "] %4d  %s", row_number(row),
		 is_narrow() ? "" : row_value_text(row, buf));
	put_text(selected ? style | A_BOLD : style, text);
}

/* Draws the ten output voltages of an ADD8502, on one line for each polarity. */
static void draw_levels(const struct chip *chip, int y)
{
	struct add8502_config config = chip_read_add8502_config(chip);
	int upper = chip_field_control(chip, ADD8502_UPPER_DAC)->val;
	int lower = chip_field_control(chip, ADD8502_LOWER_DAC)->val;
	char text[24];

	for (int i = 0; i < ADD8502_NUM_TAPS; i++) {
		int set = i / ADD8502_TAPS_PER_SET, output = i % ADD8502_TAPS_PER_SET;

		if (!output)
			move(y + set, 2);
		snprintf(text, sizeof(text), "V%c%d %.3f V   ", "PN"[set], output,
			 add8502_tap_mv(&config, upper, lower, config.taps[i]) / 1000);
		put_text(A_NORMAL, text);
	}
}

static void draw_service_notice(const struct chip *chip, int y, bool locked)
{
	char *command = xasprintf("echo %d > %s/service_mode", locked, chip->dir);

	move(y, 2);
	put_text(COLOR_PAIR(PAIR_BAD) | A_BOLD, locked ? " LOCKED " : " SERVICE MODE ");
	if (is_narrow()) {
		move(y + 1, 2);
		put_text(A_NORMAL, "These can destroy the monitor.");
	} else {
		put_text(A_NORMAL, " These can destroy the line stage or raise the anode voltage.");
		move(y + 1, 2);
		put_text(A_NORMAL, locked ? "To unlock, as root: " : "To lock, as root: ");
		put_text(A_NORMAL, command);
	}
	free(command);
}

static void draw_page(struct editor *editor)
{
	struct page_rows *page = &editor->pages[editor->page];
	bool locked = editor_page_is_locked(editor, editor->page);
	int room = LINES - FIRST_ROW - FOOTER, below = FIRST_ROW + page->count + 1;

	if (!page->count) {
		mvaddstr(FIRST_ROW, 2, "No chip here has such controls.");
		return;
	}

	page->top = page->count <= room ? 0 :
		    clamp(page->top, page->selected - room + 1, page->selected);
	for (int i = page->top; i < page->count && i < page->top + room; i++)
		draw_row(&page->rows[i], FIRST_ROW + i - page->top, i == page->selected, locked);

	if (page->count + 3 > room)
		return;
	if (editor->page == GRAYSCALE && !is_narrow())
		draw_levels(page->rows[0].controls[0]->chip, below);
	if (editor->page == SERVICE)
		draw_service_notice(page->rows[0].controls[0]->chip, below, locked);
}

/* Returns the length of the first line of @text, wrapped at a space if possible. */
static int first_line_length(const char *text, int width)
{
	return text_wrap_length(text, strnlen(text, width));
}

static const char *next_line(const char *text, int width)
{
	text += first_line_length(text, width);

	return text + strspn(text, " ");
}

/* Draws @text over the help at the bottom, and over as many lines above it as it needs. */
static void draw_message(const char *text)
{
	int width = COLS > 2 ? COLS - 2 : 1, y = LINES;

	for (const char *line = text; *line && y > 0; line = next_line(line, width))
		y--;

	y = clamp(y, 0, LINES - 2);
	attrset(A_BOLD);
	for (; *text && y < LINES; text = next_line(text, width), y++) {
		move(y, 0);
		clrtoeol();
		mvaddnstr(y, 1, text, first_line_length(text, width));
	}
	attrset(A_NORMAL);
}

static void draw_footer(const struct editor *editor)
{
	static const char * const help[2][2] = {
		{ "Up/Down pick  Left/Right fine  PgUp/PgDn coarse  Tab page  d default  u undo",
		  "s save  m save for this mode  p next pattern  P no pattern  q quit" },
		{ "Arrows PgUp PgDn Tab  d default u undo",
		  "s save  m mode  p/P pattern  q quit" },
	};
	const struct row *row = editor_selected_row(editor);
	char buf[UNITS_SIZE];

	mvhline(LINES - FOOTER, 0, '-', COLS);
	move(LINES - FOOTER, 2);
	if (row && is_narrow())
		printw(" %s ", row_value_text(row, buf));
	if (editor->pattern)
		printw(is_narrow() ? " %s " : " pattern: %s ", editor->pattern->name);

	if (editor->message[0]) {
		draw_message(editor->message);
		return;
	}

	for (int i = 0; i < 2; i++) {
		move(LINES - 2 + i, 1);
		put_text(A_NORMAL, help[is_narrow()][i]);
	}
}

void terminal_draw(struct editor *editor)
{
	erase();

	if (!terminal_fits()) {
		draw_message(editor->message[0] ? editor->message :
			     "The terminal is too small. q quits.");
	} else {
		draw_header(editor);
		draw_tabs(editor);
		draw_page(editor);
		draw_footer(editor);
	}

	refresh();
}
