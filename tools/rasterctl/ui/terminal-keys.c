// SPDX-License-Identifier: GPL-2.0-only
/* Reads keys from the terminal, and turns them into actions of the editor. */

#include <curses.h>
#include <string.h>

#include "ui/editor.h"
#include "ui/terminal.h"

#define COARSE_STEPS	16
#define KEY_ESCAPE	0x1b
#define KEY_CSI		0x9b
#define CONTROL(letter)	((letter) & 0x1f)
/* An Esc that nothing follows for this long is the Esc key, not the start of a sequence. */
#define ESCAPE_MS	50
/* The number of bytes that follow ESC [ M in an X10 mouse report */
#define MOUSE_BYTES	3

static bool is_quit_key(int key)
{
	return key == 'q' || key == KEY_ESCAPE || key == CONTROL('c');
}

static void answer_save_question(struct editor *editor, int key)
{
	editor->asking_to_save = false;

	if (key == 'y' || key == 'm')
		editor->done = editor_save(editor, key == 'm');
	else
		editor->done = key == 'n';
}

/* Handles the keys that move the selection or change the selected row. */
static void handle_row_key(struct editor *editor, const struct row *row, int key)
{
	const struct control *control = row->controls[0];
	struct page_rows *page = &editor->pages[editor->page];
	int coarse = (control->range.max - control->range.min + 1) / COARSE_STEPS;

	/* A service control moves by one code, whatever the key. */
	if (!coarse || control_is_service(control))
		coarse = 1;

	if (key == KEY_UP || key == 'k')
		page->selected = clamp(page->selected - 1, 0, page->count - 1);
	else if (key == KEY_DOWN || key == 'j')
		page->selected = clamp(page->selected + 1, 0, page->count - 1);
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

static void handle_editor_key(struct editor *editor, int key)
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
			handle_row_key(editor, editor_selected_row(editor), key);
	}
}

/*
 * Handles one key. If the window is too small to show the controls, the user can only quit, so
 * that nothing is adjusted unseen.
 */
static void handle_key(struct editor *editor, int key)
{
	editor->message[0] = '\0';

	if (editor->asking_to_save)
		answer_save_question(editor, key);
	else if (is_quit_key(key))
		editor_quit(editor);
	else if (terminal_fits())
		handle_editor_key(editor, key);
}

/* Consumes one byte of an ECMA-48 control sequence: parameter bytes, and then one final byte. */
static void parse_sequence_byte(struct escape_parser *escape, int key)
{
	bool first = !escape->length++;

	/* ESC [ [ A is F1 on the Linux console. */
	if (first && (key == '[' || key == 'M'))
		escape->skip = key == 'M' ? MOUSE_BYTES : 1;
	if (key >= '@')
		escape->state = NO_SEQUENCE;
}

/* Feeds @key to the parser. Returns true if it is part of an escape sequence, and so no key. */
static bool skip_escape_byte(struct escape_parser *escape, int key)
{
	if (escape->skip) {
		escape->skip--;
		return true;
	}

	if (escape->state == IN_STRING && key != CONTROL('c')) {
		if (key == '\a')
			escape->state = NO_SEQUENCE;
		else if (key == KEY_ESCAPE)
			escape->state = STRING_END;
		return true;
	}

	if (key == KEY_ESCAPE || key == KEY_CSI) {
		*escape = (struct escape_parser){ key == KEY_CSI ? IN_SEQUENCE : AFTER_ESCAPE };
		return true;
	}

	/* curses has consumed only the start of an unrequested mouse report. Skip the rest. */
	if (key == KEY_MOUSE) {
		*escape = (struct escape_parser){ IN_SEQUENCE };
		parse_sequence_byte(escape, strchr(tigetstr("kmous") ?: "", 'M') ? 'M' : '<');
		return true;
	}

	if (escape->state == NO_SEQUENCE || key == CONTROL('c')) {
		escape->state = NO_SEQUENCE;
		return false;
	}

	if (escape->state == IN_SEQUENCE)
		parse_sequence_byte(escape, key);
	else if (escape->state == STRING_END || key > 0x7f)
		escape->state = NO_SEQUENCE;
	else if (key == '[' || key == 'O' || key < '0')
		*escape = (struct escape_parser){ IN_SEQUENCE, key != '[' };
	else
		escape->state = strchr("]P^_X", key) ? IN_STRING : NO_SEQUENCE;

	return true;
}

/* Acts on all keys that have arrived. */
void terminal_read_keys(struct editor *editor, struct escape_parser *escape)
{
	while (!editor->done) {
		bool in_string = escape->state == IN_STRING;
		int key;

		timeout(escape->state == AFTER_ESCAPE || in_string ? ESCAPE_MS : 0);
		key = getch();

		if (key == ERR && escape->state == AFTER_ESCAPE)
			handle_key(editor, KEY_ESCAPE);
		/* Nothing followed in time: this was Esc, or Alt with a key, not a sequence. */
		if (key == ERR && (escape->state == AFTER_ESCAPE || in_string))
			escape->state = NO_SEQUENCE;
		if (key == ERR)
			return;

		if (key != KEY_RESIZE && !skip_escape_byte(escape, key))
			handle_key(editor, key);
	}
}
