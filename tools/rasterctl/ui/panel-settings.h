/* SPDX-License-Identifier: GPL-2.0-only */
/* What the panel can do to a monitor's settings as a whole. Each tells the user how it went. */

#ifndef RASTERCTL_PANEL_SETTINGS_H
#define RASTERCTL_PANEL_SETTINGS_H

#include "ui/panel.h"

bool panel_save(struct panel *panel, bool for_mode);
int panel_undo_all(struct panel *panel);
bool panel_has_factory_copy(const struct panel *panel);
void panel_restore_factory(struct panel *panel);
void panel_set_default(struct panel *panel, const struct row *row);
void panel_select_white(struct panel *panel, int point);
void panel_use_preset(struct panel *panel, const char *name);

#endif
