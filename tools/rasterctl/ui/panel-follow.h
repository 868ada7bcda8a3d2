/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the panel in step with the signal, the profile and other programs. */

#ifndef RASTERCTL_PANEL_FOLLOW_H
#define RASTERCTL_PANEL_FOLLOW_H

#include "ui/panel.h"

int panel_start(struct panel *panel);
void panel_follow(struct panel *panel);
int panel_expect_scene(struct panel *panel, const struct scene *scene);
int panel_commit(struct panel *panel, struct panel_monitor *monitor, const struct change *change);
void panel_mark_saved(struct panel *panel, struct panel_monitor *monitor);

#endif
