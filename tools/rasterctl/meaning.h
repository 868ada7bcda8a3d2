/* SPDX-License-Identifier: GPL-2.0-only */
/* A control's code in physical terms. */

#ifndef RASTERCTL_MEANING_H
#define RASTERCTL_MEANING_H

#include "control.h"

#define MEANING_SIZE	40

const char *meaning(const struct control *control, int val, char text[MEANING_SIZE]);
void report_control(const struct control *control);

#endif
