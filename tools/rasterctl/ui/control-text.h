/* SPDX-License-Identifier: GPL-2.0-only */
/* Formats and reports a control's value: its code, and what that code means. */

#ifndef RASTERCTL_CONTROL_TEXT_H
#define RASTERCTL_CONTROL_TEXT_H

#include "model/units.h"
#include "monitor/chip.h"

const char *control_value_text(const struct control *control, int val, char text[UNITS_SIZE]);
void report_control_change(const struct control *control, int was);
void report_control(const struct control *control);

#endif
