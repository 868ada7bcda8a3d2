// SPDX-License-Identifier: GPL-2.0-only
/* Handles the on-screen menu's button presses and timeouts. */

#include "base/events.h"
#include "base/report.h"
#include "monitor/chassis.h"
#include "ui/editor.h"
#include "ui/guide.h"
#include "ui/menu.h"

/* How long the user has to confirm a risky change, and how long the bar stays after a step */
#define TRIAL_MS	15000
#define BAR_MS		2000

/* Sets the initial state. The caller has filled in the mode list, and acquired the screen. */
void menu_start(struct menu *menu)
{
	menu->pattern = PATTERN_AUTOMATIC;
	menu->window_level = 100;
	menu->pressed_ms = now_ms();
}

static void stop_adjusting(struct menu *menu)
{
	menu->adjusting = false;
	menu->bar_until_ms = 0;
}

static void open_view(struct menu *menu, enum view_id view_id)
{
	menu->view_id = view_id;
	menu->selected[view_id] = 0;
	stop_adjusting(menu);
}

/*
 * Asks the user to confirm the change in @trial. Fills in its deadline and the view to return to.
 */
static void begin_trial(struct menu *menu, struct menu_trial trial)
{
	trial.until_ms = now_ms() + TRIAL_MS;
	trial.view_id = menu->view_id;
	menu->trial = trial;
	menu->accepts_repeats = false;
	open_view(menu, VIEW_TRIAL);
}

/* Switches the video mode, and applies that mode's settings. A failure changes nothing. */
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

/* Reverts the change on trial. Fails only if the display refuses its old mode. */
static int revert_trial(struct menu *menu)
{
	const struct menu_trial *trial = &menu->trial;

	menu->view_id = trial->view_id;
	if (!trial->row)
		return switch_mode(menu->editor, &trial->timings);

	editor_revert_change(menu->editor, trial->row, trial->values);

	return 0;
}

/* Begins a trial if the change of @row from the values @was may have removed the picture. */
static void begin_trial_if_risky(struct menu *menu, const struct row *row, struct row_values was)
{
	const struct control *control = row->controls[0];

	if (control_can_hide_picture(control) && control->val != was.val[0] &&
	    control->val != control->range.def)
		begin_trial(menu, (struct menu_trial){ .row = row, .values = was });
}

/*
 * Moves the item's value by @step. A service control, a switch or a choice does not auto-repeat:
 * it moves once for each press.
 */
static void adjust_item(struct menu *menu, const struct menu_item *item, int step, bool repeat)
{
	const struct row *row = item->row;
	struct row_values was;

	menu->bar_until_ms = now_ms() + BAR_MS;
	menu->accepts_repeats = !row ||
				!(control_is_service(row->controls[0]) || row_is_choice(row));
	if (!row) {
		menu->window_level = clamp(menu->window_level + step, 0, 100);
		return;
	}

	was = row_values(row);
	menu->last_adjusted = row;
	editor_step(menu->editor, row, step, repeat);
	begin_trial_if_risky(menu, row, was);
}

static void set_default(struct menu *menu)
{
	struct row_values was;

	if (!menu->last_adjusted) {
		editor_set_message(menu->editor,
				   "Adjust a control first. Default resets the last one adjusted.");
		return;
	}

	was = row_values(menu->last_adjusted);
	editor_set_default(menu->editor, menu->last_adjusted);
	begin_trial_if_risky(menu, menu->last_adjusted, was);
}

static void undo_last_change(struct menu *menu)
{
	struct editor *editor = menu->editor;
	const struct row *row = editor_last_changed_row(editor);
	struct row_values was = row ? row_values(row) : (struct row_values){ };

	editor_undo(editor);
	if (!row || editor->message[0])
		return;

	editor_set_message(editor, "%s is %d%s again.", row_name(row), row_number(row),
			   row_is_off(row) ? " and off" : "");
	begin_trial_if_risky(menu, row, was);
}

/* Exits, or switches to the pending mode, once any unsaved changes have been dealt with. */
static void do_pending_action(struct menu *menu)
{
	struct editor *editor = menu->editor;
	struct menu_trial trial = { .timings = editor->screen.timings };

	editor->done = menu->pending_mode == PENDING_EXIT;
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

/*
 * Switches to the mode with the index @pending_mode, or exits for PENDING_EXIT. Asks about unsaved
 * changes first, because they would be lost.
 */
static void request_mode_or_exit(struct menu *menu, int pending_mode)
{
	menu->pending_mode = pending_mode;
	if (editor_has_unsaved_changes(menu->editor))
		open_view(menu, VIEW_UNSAVED);
	else
		do_pending_action(menu);
}

static void open_guide_step(struct menu *menu, int step)
{
	menu->step = step;
	if (step >= 0 && guide_get_step(menu->editor, step))
		open_view(menu, VIEW_GUIDE);
	else
		menu->view_id = VIEW_TOP;
}

static int go_back(struct menu *menu)
{
	if (menu->view_id == VIEW_TRIAL)
		return revert_trial(menu);

	if (menu->view_id == VIEW_TOP)
		request_mode_or_exit(menu, PENDING_EXIT);
	else if (menu->view_id == VIEW_GUIDE)
		open_guide_step(menu, menu->step - 1);
	else if (menu->view_id == VIEW_UNSAVED && menu->pending_mode != PENDING_EXIT)
		menu->view_id = VIEW_MODES;
	else
		menu->view_id = VIEW_TOP;

	return 0;
}

static int choose_item(struct menu *menu, const struct menu_item *item)
{
	struct editor *editor = menu->editor;

	switch (item->action) {
	case DO_ADJUST:
	case DO_WINDOW_LEVEL:
		menu->last_adjusted = item->row ?: menu->last_adjusted;
		menu->adjusting = !item->locked;
		editor_set_message(editor, "%s", item->locked ? EDITOR_LOCKED_MESSAGE : "");
		break;
	case DO_GUIDE_STEP:
		open_guide_step(menu, item->argument);
		break;
	case DO_PAGE:
		menu->page = item->argument;
		menu->last_adjusted = NULL;
		open_view(menu, VIEW_PAGE);
		break;
	case DO_OPEN:
		open_view(menu, item->argument);
		break;
	case DO_PATTERN:
		menu->pattern = item->argument;
		menu->pattern_only = menu->pattern != PATTERN_AUTOMATIC;
		menu->view_id = menu->pattern_only ? VIEW_PATTERNS : VIEW_TOP;
		break;
	case DO_MODE:
		if (!timings_are_same(&menu->mode_list.modes[item->argument],
				      &editor->screen.timings))
			request_mode_or_exit(menu, item->argument);
		break;
	case DO_WHITE_POINT:
		if (item->argument != engine_white_point(editor_engine(editor, KA2504)))
			editor_select_white_point(editor, item->argument);
		break;
	case DO_PRESET:
		editor_use_preset(editor, menu_preset_name(menu, item->argument));
		break;
	case DO_DEGAUSS:
		editor_set_message(editor, "%s",
				   chassis_degauss(editor->chips) ? last_failure() : "Degaussing.");
		break;
	case DO_UNDO:
		undo_last_change(menu);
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
			do_pending_action(menu);
		break;
	case DO_PROCEED:
		do_pending_action(menu);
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

/* Moves the selection. A held button stops at the ends of the list; a new press wraps around. */
static void move_selection(struct menu *menu, const struct menu_view *view, int step, bool repeat)
{
	int to = view->selected + step;

	menu->selected[menu->view_id] = repeat ? clamp(to, 0, view->count - 1) :
						 (to + view->count) % view->count;
	menu->accepts_repeats = menu->view_id != VIEW_TRIAL;
}

/*
 * Acts on a press. Left and right adjust an adjustable item, and so do up and down after OK has
 * been pressed on it. On other items, right acts as OK, and left as back, but never exits.
 */
static int handle_press(struct menu *menu, const struct menu_view *view, struct button_press press)
{
	const struct menu_item *item = &view->items[view->selected];
	bool adjustable = item->action == DO_ADJUST || item->action == DO_WINDOW_LEVEL;
	bool vertical = press.button == BUTTON_UP || press.button == BUTTON_DOWN;
	bool horizontal = press.button == BUTTON_LEFT || press.button == BUTTON_RIGHT;
	bool up_or_right = press.button == BUTTON_UP || press.button == BUTTON_RIGHT;
	bool was_adjusting = menu->adjusting, bar_only = view->extent == EXTENT_BAR;

	if (adjustable && (horizontal || (vertical && was_adjusting))) {
		adjust_item(menu, item, up_or_right ? 1 : -1, press.repeat);
		return 0;
	}

	stop_adjusting(menu);
	if (vertical)
		move_selection(menu, view, up_or_right ? -1 : 1, press.repeat);
	else if (was_adjusting || (bar_only && press.button == BUTTON_BACK))
		return 0;
	else if (press.button == BUTTON_OK || press.button == BUTTON_RIGHT)
		return choose_item(menu, item);
	else if (press.button == BUTTON_BACK || menu->view_id != VIEW_TOP)
		return go_back(menu);

	return 0;
}

/*
 * Handles one press. While the menu is hidden, a press only brings it back. Repeats are ignored
 * unless the last action allows them, so that a button that has opened a list does not go on to
 * adjust its first item.
 */
int menu_press(struct menu *menu, struct button_press press)
{
	struct menu_view view;

	if (press.repeat && !menu->accepts_repeats)
		return 0;

	menu_build_view(menu, &view);
	menu->pressed_ms = now_ms();
	menu->accepts_repeats = false;
	menu->pattern_only = false;
	menu->editor->message[0] = '\0';

	return view.extent == EXTENT_NONE ? 0 : handle_press(menu, &view, press);
}

/* Brings the editor up to date, and reverts a trial whose time has run out. */
int menu_tick(struct menu *menu)
{
	editor_sync(menu->editor);

	if (menu->view_id == VIEW_TRIAL && now_ms() >= menu->trial.until_ms)
		return revert_trial(menu);

	return 0;
}

/*
 * Reverts a control on trial, and undoes all unsaved changes. Call this before every exit. A video
 * mode on trial is reverted later, when the screen is released.
 */
void menu_abandon(struct menu *menu)
{
	if (menu->view_id == VIEW_TRIAL && menu->trial.row)
		revert_trial(menu);
	if (editor_undo_all(menu->editor))
		report_note("cannot undo the unsaved changes: %s", last_failure());
}
