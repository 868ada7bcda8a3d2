// SPDX-License-Identifier: GPL-2.0-only
/* What buttons and time do to the on-screen menu. */

#include "base/events.h"
#include "base/report.h"
#include "monitor/chassis.h"
#include "ui/editor.h"
#include "ui/guide.h"
#include "ui/menu.h"

#define TRIAL_MS	15000
#define BAR_MS		2000

/* @menu has its editor, whose screen is borrowed, and its mode list. */
void menu_start(struct menu *menu)
{
	menu->pattern = AUTOMATIC;
	menu->level = 100;
	menu->pressed_ms = now_ms();
}

static void let_go(struct menu *menu)
{
	menu->adjusting = false;
	menu->bar_until_ms = 0;
}

static void open_view(struct menu *menu, enum view_id view_id)
{
	menu->view_id = view_id;
	menu->selected[view_id] = 0;
	let_go(menu);
}

/* Takes @trial without its time and view. */
static void begin_trial(struct menu *menu, struct menu_trial trial)
{
	trial.until_ms = now_ms() + TRIAL_MS;
	trial.view_id = menu->view_id;
	menu->trial = trial;
	menu->repeats = false;
	open_view(menu, VIEW_TRIAL);
}

/* Changes the video mode, and the settings with it. A failure changes nothing. */
static int switch_mode(struct editor *editor, const drmModeModeInfo *timings)
{
	struct profile_selector selector = timings_to_selector(timings);
	char name[MODE_NAME_SIZE];

	if (screen_switch_mode(&editor->screen, timings))
		return FAILED;

	mode_name(&selector.mode, name);
	report_event("mode", json_pack("{ss}", "mode", name), "switched to %s", name);
	editor_sync(editor);

	return 0;
}

/* Fails only if the display does not take its old mode again. */
static int take_back(struct menu *menu)
{
	const struct menu_trial *trial = &menu->trial;

	menu->view_id = trial->view_id;
	if (!trial->row)
		return switch_mode(menu->editor, &trial->timings);

	editor_revert_change(menu->editor, trial->row, trial->values);

	return 0;
}

static void try_if_hiding(struct menu *menu, const struct row *row, struct row_values was)
{
	const struct control *control = row->controls[0];

	if (guide_hides_picture(control) && control->val != was.val[0] &&
	    control->val != control->range.def)
		begin_trial(menu, (struct menu_trial){ .row = row, .values = was });
}

/* A service control, a switch or a choice moves once for each press. */
static void adjust(struct menu *menu, const struct menu_item *item, int step, bool repeat)
{
	const struct row *row = item->row;
	struct row_values was;

	menu->bar_until_ms = now_ms() + BAR_MS;
	menu->repeats = !row || !(control_is_service(row->controls[0]) || row_is_choice(row));
	if (!row) {
		menu->level = clamp(menu->level + step, 0, 100);
		return;
	}

	was = row_values(row);
	menu->adjusted = row;
	editor_step(menu->editor, row, step, repeat);
	try_if_hiding(menu, row, was);
}

static void set_default(struct menu *menu)
{
	struct row_values was;

	if (!menu->adjusted) {
		editor_set_message(menu->editor, "This resets the control that you last adjusted.");
		return;
	}

	was = row_values(menu->adjusted);
	editor_set_default(menu->editor, menu->adjusted);
	try_if_hiding(menu, menu->adjusted, was);
}

static void undo(struct menu *menu)
{
	struct editor *editor = menu->editor;
	const struct row *row = editor_last_changed_row(editor);
	struct row_values was = row ? row_values(row) : (struct row_values){ };

	editor_undo(editor);
	if (!row || editor->message[0])
		return;

	editor_set_message(editor, "%s is %d%s again.", row_name(row), row_number(row),
			   row_is_off(row) ? " and off" : "");
	try_if_hiding(menu, row, was);
}

/* Does what VIEW_UNSAVED stood in the way of. */
static void proceed(struct menu *menu)
{
	struct editor *editor = menu->editor;
	struct menu_trial trial = { .timings = editor->screen.timings };

	editor->done = menu->pending_mode == LEAVING;
	if (editor->done)
		return;

	menu->view_id = VIEW_MODES;
	editor_undo_all(editor);
	editor->message[0] = '\0';
	if (switch_mode(editor, &menu->mode_list.modes[menu->pending_mode]))
		editor_set_message(editor, "%s", last_failure());
	else
		begin_trial(menu, trial);
}

/* The next mode's settings would replace what is not saved. */
static void head_for(struct menu *menu, int pending_mode)
{
	menu->pending_mode = pending_mode;
	if (editor_has_unsaved_changes(menu->editor))
		open_view(menu, VIEW_UNSAVED);
	else
		proceed(menu);
}

static void open_step(struct menu *menu, int step)
{
	menu->step = step;
	if (step >= 0 && guide_step(menu->editor, step))
		open_view(menu, VIEW_GUIDE);
	else
		menu->view_id = VIEW_TOP;
}

static int go_back(struct menu *menu)
{
	if (menu->view_id == VIEW_TRIAL)
		return take_back(menu);

	if (menu->view_id == VIEW_TOP)
		head_for(menu, LEAVING);
	else if (menu->view_id == VIEW_GUIDE)
		open_step(menu, menu->step - 1);
	else if (menu->view_id == VIEW_UNSAVED && menu->pending_mode != LEAVING)
		menu->view_id = VIEW_MODES;
	else
		menu->view_id = VIEW_TOP;

	return 0;
}

static int choose(struct menu *menu, const struct menu_item *item)
{
	struct editor *editor = menu->editor;

	switch (item->action) {
	case DO_ADJUST:
	case DO_LEVEL:
		menu->adjusted = item->row ?: menu->adjusted;
		menu->adjusting = !item->locked;
		editor_set_message(editor, "%s", item->locked ? EDITOR_LOCKED_MESSAGE : "");
		break;
	case DO_STEP:
		open_step(menu, item->argument);
		break;
	case DO_PAGE:
		menu->page = item->argument;
		menu->adjusted = NULL;
		open_view(menu, VIEW_PAGE);
		break;
	case DO_OPEN:
		open_view(menu, item->argument);
		break;
	case DO_PATTERN:
		menu->pattern = item->argument;
		menu->pattern_only = menu->pattern != AUTOMATIC;
		menu->view_id = menu->pattern_only ? VIEW_PATTERNS : VIEW_TOP;
		break;
	case DO_MODE:
		if (!timings_are_same(&menu->mode_list.modes[item->argument],
				      &editor->screen.timings))
			head_for(menu, item->argument);
		break;
	case DO_WHITE:
		if (item->argument != context_white_point(editor_context(editor, KA2504)))
			editor_select_white(editor, item->argument);
		break;
	case DO_PRESET:
		editor_use_preset(editor, menu_preset_name(menu, item->argument));
		break;
	case DO_DEGAUSS:
		editor_set_message(editor, "%s",
				   chassis_degauss(editor->chips) ? last_failure() : "Degaussing.");
		break;
	case DO_UNDO:
		undo(menu);
		break;
	case DO_UNDO_ALL:
		editor_undo_all(editor);
		break;
	case DO_DEFAULT:
		set_default(menu);
		break;
	case DO_FACTORY:
		editor_restore_factory(editor);
		menu->view_id = VIEW_TOP;
		break;
	case DO_SAVE:
		if (editor_save(editor, item->argument) && menu->view_id == VIEW_UNSAVED)
			proceed(menu);
		break;
	case DO_PROCEED:
		proceed(menu);
		break;
	case DO_KEEP:
		menu->view_id = menu->trial.view_id;
		break;
	case DO_BACK:
		return go_back(menu);
	case DO_NOTHING:
		break;
	}

	return 0;
}

/* A held button stops at the ends, and a new press goes round. */
static void move(struct menu *menu, const struct menu_view *view, int step, bool repeat)
{
	int to = view->selected + step;

	menu->selected[menu->view_id] = repeat ? clamp(to, 0, view->count - 1) :
						 (to + view->count) % view->count;
	menu->repeats = menu->view_id != VIEW_TRIAL;
}

static int act(struct menu *menu, const struct menu_view *view, struct button_press press)
{
	const struct menu_item *item = &view->items[view->selected];
	bool adjustable = item->action == DO_ADJUST || item->action == DO_LEVEL;
	bool upright = press.button == BUTTON_UP || press.button == BUTTON_DOWN;
	bool sideways = press.button == BUTTON_LEFT || press.button == BUTTON_RIGHT;
	bool more = press.button == BUTTON_UP || press.button == BUTTON_RIGHT;
	bool holding = menu->adjusting, shrunk = view->extent == EXTENT_BAR;

	if (adjustable && (sideways || (upright && holding))) {
		adjust(menu, item, more ? 1 : -1, press.repeat);
		return 0;
	}

	let_go(menu);
	if (upright)
		move(menu, view, more ? -1 : 1, press.repeat);
	else if (holding || (shrunk && press.button == BUTTON_BACK))
		return 0;
	else if (press.button == BUTTON_OK || press.button == BUTTON_RIGHT)
		return choose(menu, item);
	else if (press.button == BUTTON_BACK || menu->view_id != VIEW_TOP)
		return go_back(menu);

	return 0;
}

/* A button that opened a list must not go on to adjust its first line. */
int menu_press(struct menu *menu, struct button_press press)
{
	struct menu_view view;

	if (press.repeat && !menu->repeats)
		return 0;

	menu_build_view(menu, &view);
	menu->pressed_ms = now_ms();
	menu->repeats = false;
	menu->pattern_only = false;
	menu->editor->message[0] = '\0';

	return view.extent == EXTENT_NONE ? 0 : act(menu, &view, press);
}

int menu_tick(struct menu *menu)
{
	editor_sync(menu->editor);

	return menu->view_id == VIEW_TRIAL && now_ms() >= menu->trial.until_ms ?
	       take_back(menu) : 0;
}

/* Before an exit of any kind: puts the picture back. Releasing the screen does so for the mode. */
void menu_abandon(struct menu *menu)
{
	if (menu->view_id == VIEW_TRIAL && menu->trial.row)
		take_back(menu);
	if (editor_undo_all(menu->editor))
		report_note("cannot undo the unsaved changes: %s", last_failure());
}
