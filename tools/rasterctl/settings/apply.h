/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Writes settings to a monitor's chips, either completely or not at all, and keeps the record of
 * given values true. The engine must be locked. Each function adds to &engine.num_changed.
 */

#ifndef RASTERCTL_APPLY_H
#define RASTERCTL_APPLY_H

#include "settings/engine.h"
#include "settings/plan.h"

/* These give the controls their values from the layers. */
int engine_apply(struct engine *engine, const struct change *change);
int engine_load(struct engine *engine, bool service);
int engine_use_preset(struct engine *engine, const char *name);

/* What these write is unsaved. */
int engine_write(struct engine *engine, const struct control_values *values);
int engine_reset(struct engine *engine, bool service);

#endif
