/* SPDX-License-Identifier: GPL-2.0-only */
/* The menu's guided set-up, which follows Documentation/setup.rst, and each control's pattern. */

#ifndef RASTERCTL_GUIDE_H
#define RASTERCTL_GUIDE_H

#include "ui/editor.h"

#define MAX_STEP_CONTROLS	8

enum step_task { TASK_ADJUST, TASK_WARN, TASK_CHECK_LOCK, TASK_SAVE };

/**
 * struct guide_step - one step of the guided set-up
 * @title: the heading
 * @hint: what to look at, and what to do
 * @task: whether the step adjusts controls, warns, shows the sync lock or saves
 * @controls: NULL-terminated names of the rows to adjust
 */
struct guide_step {
	const char *title;
	const char *hint;
	enum step_task task;
	const char *controls[MAX_STEP_CONTROLS + 1];
};

const struct guide_step *guide_get_step(const struct editor *editor, int number);
int guide_length(const struct editor *editor);
const char *guide_pattern(const struct row *row);
bool control_can_hide_picture(const struct control *control);

#endif
