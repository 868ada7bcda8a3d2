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

/* @menu has its panel, whose screen is borrowed, and its offers. */
void menu_start(struct menu *menu)
{
	menu->pattern = AUTOMATIC;
	menu->level = 100;
	menu->pressed_ms = now_ms();
}

static void let_go(struct menu *menu)
{
	menu->holding = false;
	menu->bar_until_ms = 0;
}

static void open_view(struct menu *menu, enum view view)
{
	menu->view = view;
	menu->selected[view] = 0;
	let_go(menu);
}

/* Takes @trial without its time and view. */
static void begin_trial(struct menu *menu, struct trial trial)
{
	trial.until_ms = now_ms() + TRIAL_MS;
	trial.view = menu->view;
	menu->trial = trial;
	menu->repeats = false;
	open_view(menu, VIEW_TRIAL);
}

/* Changes the video mode, and the settings with it. A failure changes nothing. */
static int switch_mode(struct panel *panel, const drmModeModeInfo *timings)
{
	struct scene scene = timings_scene(timings);
	char name[MODE_NAME_SIZE];

	if (screen_switch(&panel->screen, timings))
		return FAILED;

	mode_name(&scene.mode, name);
	report_event("mode", json_pack("{ss}", "mode", name), "switched to %s", name);
	panel_follow(panel);

	return 0;
}

/* Fails only if the display does not take its old mode again. */
static int take_back(struct menu *menu)
{
	const struct trial *trial = &menu->trial;

	menu->view = trial->view;
	if (!trial->row)
		return switch_mode(menu->panel, &trial->timings);

	panel_retract(menu->panel, trial->row, trial->values);

	return 0;
}

static void try_if_hiding(struct menu *menu, const struct row *row, struct row_values was)
{
	const struct control *control = row->controls[0];

	if (guide_hides_picture(control) && control->val != was.val[0] &&
	    control->val != control->range.def)
		begin_trial(menu, (struct trial){ .row = row, .values = was });
}

/* A service control, a switch or a choice moves once for each press. */
static void adjust(struct menu *menu, const struct item *item, int step, bool repeat)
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
	panel_step(menu->panel, row, step, repeat);
	try_if_hiding(menu, row, was);
}

static void set_default(struct menu *menu)
{
	struct row_values was;

	if (!menu->adjusted) {
		panel_tell(menu->panel, "This resets the control that you last adjusted.");
		return;
	}

	was = row_values(menu->adjusted);
	panel_set_default(menu->panel, menu->adjusted);
	try_if_hiding(menu, menu->adjusted, was);
}

static void undo(struct menu *menu)
{
	struct panel *panel = menu->panel;
	const struct row *row = panel_last_changed(panel);
	struct row_values was = row ? row_values(row) : (struct row_values){ };

	panel_undo(panel);
	if (!row || panel->message[0])
		return;

	panel_tell(panel, "%s is %d%s again.", row_name(row), row_number(row),
		   row_is_off(row) ? " and off" : "");
	try_if_hiding(menu, row, was);
}

/* Does what VIEW_UNSAVED stood in the way of. */
static void proceed(struct menu *menu)
{
	struct panel *panel = menu->panel;
	struct trial trial = { .timings = panel->screen.timings };

	panel->done = menu->goal == LEAVING;
	if (panel->done)
		return;

	menu->view = VIEW_MODES;
	panel_undo_all(panel);
	panel->message[0] = '\0';
	if (switch_mode(panel, &menu->offers.modes[menu->goal]))
		panel_tell(panel, "%s", last_failure());
	else
		begin_trial(menu, trial);
}

/* The next mode's settings would replace what is not saved. */
static void head_for(struct menu *menu, int goal)
{
	menu->goal = goal;
	if (panel_is_unsaved(menu->panel))
		open_view(menu, VIEW_UNSAVED);
	else
		proceed(menu);
}

static void open_step(struct menu *menu, int step)
{
	menu->step = step;
	if (step >= 0 && guide_step(menu->panel, step))
		open_view(menu, VIEW_GUIDE);
	else
		menu->view = VIEW_TOP;
}

static int go_back(struct menu *menu)
{
	if (menu->view == VIEW_TRIAL)
		return take_back(menu);

	if (menu->view == VIEW_TOP)
		head_for(menu, LEAVING);
	else if (menu->view == VIEW_GUIDE)
		open_step(menu, menu->step - 1);
	else if (menu->view == VIEW_UNSAVED && menu->goal != LEAVING)
		menu->view = VIEW_MODES;
	else
		menu->view = VIEW_TOP;

	return 0;
}

static int choose(struct menu *menu, const struct item *item)
{
	struct panel *panel = menu->panel;

	switch (item->action) {
	case DO_ADJUST:
	case DO_LEVEL:
		menu->adjusted = item->row ?: menu->adjusted;
		menu->holding = !item->locked;
		panel_tell(panel, "%s", item->locked ? PANEL_LOCKED : "");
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
		menu->bare = menu->pattern != AUTOMATIC;
		menu->view = menu->bare ? VIEW_PATTERNS : VIEW_TOP;
		break;
	case DO_MODE:
		if (!timings_are_same(&menu->offers.modes[item->argument], &panel->screen.timings))
			head_for(menu, item->argument);
		break;
	case DO_WHITE:
		if (item->argument != context_white(panel_context(panel, KA2504)))
			panel_select_white(panel, item->argument);
		break;
	case DO_PRESET:
		panel_use_preset(panel, menu_preset_name(menu, item->argument));
		break;
	case DO_DEGAUSS:
		panel_tell(panel, "%s",
			   chassis_degauss(panel->chips) ? last_failure() : "Degaussing.");
		break;
	case DO_UNDO:
		undo(menu);
		break;
	case DO_UNDO_ALL:
		panel_undo_all(panel);
		break;
	case DO_DEFAULT:
		set_default(menu);
		break;
	case DO_FACTORY:
		panel_restore_factory(panel);
		menu->view = VIEW_TOP;
		break;
	case DO_SAVE:
		if (panel_save(panel, item->argument) && menu->view == VIEW_UNSAVED)
			proceed(menu);
		break;
	case DO_PROCEED:
		proceed(menu);
		break;
	case DO_KEEP:
		menu->view = menu->trial.view;
		break;
	case DO_BACK:
		return go_back(menu);
	case DO_NOTHING:
		break;
	}

	return 0;
}

/* A held button stops at the ends, and a new press goes round. */
static void move(struct menu *menu, const struct sheet *sheet, int step, bool repeat)
{
	int to = sheet->selected + step;

	menu->selected[menu->view] = repeat ? clamp(to, 0, sheet->count - 1) :
					      (to + sheet->count) % sheet->count;
	menu->repeats = menu->view != VIEW_TRIAL;
}

static int act(struct menu *menu, const struct sheet *sheet, struct press press)
{
	const struct item *item = &sheet->items[sheet->selected];
	bool adjustable = item->action == DO_ADJUST || item->action == DO_LEVEL;
	bool upright = press.button == BUTTON_UP || press.button == BUTTON_DOWN;
	bool sideways = press.button == BUTTON_LEFT || press.button == BUTTON_RIGHT;
	bool more = press.button == BUTTON_UP || press.button == BUTTON_RIGHT;
	bool holding = menu->holding, shrunk = sheet->extent == EXTENT_BAR;

	if (adjustable && (sideways || (upright && holding))) {
		adjust(menu, item, more ? 1 : -1, press.repeat);
		return 0;
	}

	let_go(menu);
	if (upright)
		move(menu, sheet, more ? -1 : 1, press.repeat);
	else if (holding || (shrunk && press.button == BUTTON_BACK))
		return 0;
	else if (press.button == BUTTON_OK || press.button == BUTTON_RIGHT)
		return choose(menu, item);
	else if (press.button == BUTTON_BACK || menu->view != VIEW_TOP)
		return go_back(menu);

	return 0;
}

/* A button that opened a list must not go on to adjust its first line. */
int menu_press(struct menu *menu, struct press press)
{
	struct sheet sheet;

	if (press.repeat && !menu->repeats)
		return 0;

	menu_describe(menu, &sheet);
	menu->pressed_ms = now_ms();
	menu->repeats = false;
	menu->bare = false;
	menu->panel->message[0] = '\0';

	return sheet.extent == EXTENT_NONE ? 0 : act(menu, &sheet, press);
}

int menu_tick(struct menu *menu)
{
	panel_follow(menu->panel);

	return menu->view == VIEW_TRIAL && now_ms() >= menu->trial.until_ms ? take_back(menu) : 0;
}

/* Before an exit of any kind: puts the picture back. Releasing the screen does so for the mode. */
void menu_abandon(struct menu *menu)
{
	if (menu->view == VIEW_TRIAL && menu->trial.row)
		take_back(menu);
	if (panel_undo_all(menu->panel))
		note("cannot undo the unsaved changes: %s", last_failure());
}
