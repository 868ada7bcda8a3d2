// SPDX-License-Identifier: GPL-2.0-only
/* What the keys of a terminal do to the editor. */

#include <curses.h>
#include <string.h>

#include "ui/editor.h"
#include "ui/terminal.h"

#define COARSE_STEPS	16
#define KEY_ESCAPE	0x1b
#define KEY_CSI		0x9b
#define CONTROL(letter)	((letter) & 0x1f)
/* An Esc that nothing follows for this long is the key. */
#define ESCAPE_MS	50
/* The bytes of an old mouse report after ESC [ M */
#define MOUSE_BYTES	3

static bool quits(int key)
{
	return key == 'q' || key == KEY_ESCAPE || key == CONTROL('c');
}

static void answer(struct editor *editor, int key)
{
	editor->asking_to_save = false;

	if (key == 'y' || key == 'm')
		editor->done = editor_save(editor, key == 'm');
	else
		editor->done = key == 'n';
}

/* The keys that act on the selected row */
static void adjust(struct editor *editor, const struct row *row, int key)
{
	const struct control *control = row->controls[0];
	struct page_rows *page = &editor->pages[editor->page];
	int coarse = (control->range.max - control->range.min + 1) / COARSE_STEPS;

	/* A service control moves by one code, whatever the key. */
	if (!coarse || control_is_service(control))
		coarse = 1;

	if (key == KEY_UP || key == 'k')
		page->selected -= page->selected > 0;
	else if (key == KEY_DOWN || key == 'j')
		page->selected += page->selected < page->count - 1;
	else if (key == KEY_RIGHT || key == '+' || key == 'l')
		editor_step(editor, row, 1, false);
	else if (key == KEY_LEFT || key == '-' || key == 'h')
		editor_step(editor, row, -1, false);
	else if (key == KEY_PPAGE || key == KEY_SRIGHT || key == ']')
		editor_step(editor, row, coarse, false);
	else if (key == KEY_NPAGE || key == KEY_SLEFT || key == '[')
		editor_step(editor, row, -coarse, false);
	else if (key == 'd')
		editor_set_default(editor, row);
}

static void act(struct editor *editor, int key)
{
	switch (key) {
	case '1' ... '0' + NUM_PAGES:
		editor->page = key - '1';
		break;
	case '\t':
	case KEY_BTAB:
		editor->page = (editor->page + (key == '\t' ? 1 : NUM_PAGES - 1)) % NUM_PAGES;
		break;
	case 'u':
		editor_undo(editor);
		break;
	case 's':
	case 'm':
		editor_save(editor, key == 'm');
		break;
	case 'p':
		editor_next_pattern(editor);
		break;
	case 'P':
		editor_hide_pattern(editor);
		break;
	case CONTROL('l'):
		clearok(curscr, TRUE);
		break;
	default:
		if (editor_selected_row(editor))
			adjust(editor, editor_selected_row(editor), key);
	}
}

/* Nothing is adjusted unseen: in a window that is too small, one can only leave. */
static void press(struct editor *editor, int key)
{
	editor->message[0] = '\0';

	if (editor->asking_to_save)
		answer(editor, key);
	else if (quits(key))
		editor_quit(editor);
	else if (terminal_fits())
		act(editor, key);
}

/* ECMA-48: parameters, and then one final byte */
static void in_sequence(struct escape_parser *escape, int key)
{
	bool first = !escape->length++;

	/* ESC [ [ A is F1 on the Linux console. */
	if (first && (key == '[' || key == 'M'))
		escape->skip = key == 'M' ? MOUSE_BYTES : 1;
	if (key >= '@')
		escape->state = OUTSIDE;
}

/* Returns whether @key belongs to an escape sequence. */
static bool swallow(struct escape_parser *escape, int key)
{
	if (escape->skip) {
		escape->skip--;
		return true;
	}

	if (escape->state == STRING && key != CONTROL('c')) {
		escape->state = key == '\a' ? OUTSIDE : key == KEY_ESCAPE ? STRING_END : STRING;
		return true;
	}

	if (key == KEY_ESCAPE || key == KEY_CSI) {
		*escape = (struct escape_parser){ key == KEY_CSI ? SEQUENCE : AFTER_ESCAPE };
		return true;
	}

	/* The library took only the start of a report that nobody asked for. */
	if (key == KEY_MOUSE) {
		*escape = (struct escape_parser){ SEQUENCE };
		in_sequence(escape, strchr(tigetstr("kmous") ?: "", 'M') ? 'M' : '<');
		return true;
	}

	if (escape->state == OUTSIDE || key == CONTROL('c')) {
		escape->state = OUTSIDE;
		return false;
	}

	if (escape->state == SEQUENCE)
		in_sequence(escape, key);
	else if (escape->state == STRING_END || key > 0x7f)
		escape->state = OUTSIDE;
	else if (key == '[' || key == 'O' || key < '0')
		*escape = (struct escape_parser){ SEQUENCE, key != '[' };
	else
		escape->state = strchr("]P^_X", key) ? STRING : OUTSIDE;

	return true;
}

/* Acts on all keys that have arrived. */
void terminal_read_keys(struct editor *editor, struct escape_parser *escape)
{
	while (!editor->done) {
		bool in_string = escape->state == STRING;
		int key;

		timeout(escape->state == AFTER_ESCAPE || in_string ? ESCAPE_MS : 0);
		key = getch();

		if (key == ERR && escape->state == AFTER_ESCAPE)
			press(editor, KEY_ESCAPE);
		/* It was Alt with a key, and nothing will end it. */
		if (key == ERR && (escape->state == AFTER_ESCAPE || in_string))
			escape->state = OUTSIDE;
		if (key == ERR)
			return;

		if (key != KEY_RESIZE && !swallow(escape, key))
			press(editor, key);
	}
}
