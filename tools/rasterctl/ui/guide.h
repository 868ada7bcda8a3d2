/* SPDX-License-Identifier: GPL-2.0-only */
/* How a monitor is set up: the order of Documentation/setup.rst, and a pattern for each control. */

#ifndef RASTERCTL_GUIDE_H
#define RASTERCTL_GUIDE_H

#include "ui/editor.h"

#define MAX_STEP_CONTROLS	8

enum step_task { TASK_ADJUST, TASK_READ, TASK_LOCK, TASK_SAVE };

/* @controls end with NULL. */
struct step {
	const char *title;
	const char *hint;
	enum step_task task;
	const char *controls[MAX_STEP_CONTROLS + 1];
};

const struct step *guide_step(const struct editor *editor, int number);
int guide_length(const struct editor *editor);
const char *guide_pattern(const struct row *row);
bool guide_hides_picture(const struct control *control);

#endif
