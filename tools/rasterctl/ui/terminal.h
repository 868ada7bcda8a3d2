/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's face on a terminal. */

#ifndef RASTERCTL_TERMINAL_H
#define RASTERCTL_TERMINAL_H

#include "ui/panel.h"

int terminal_open(void);
void terminal_close(void);
bool terminal_fits(void);
void terminal_draw(struct panel *panel);

#endif
