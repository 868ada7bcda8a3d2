/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Converts a monitor's state (plan.h) to and from the text of its state file in STATE_DIR. Only
 * rasterctl reads that file; context.c does the reading and writing.
 */

#ifndef RASTERCTL_STATE_TEXT_H
#define RASTERCTL_STATE_TEXT_H

#include "settings/plan.h"

#define STATE_SUFFIX	".state"

char *state_to_text(const struct monitor_state *state);
void state_from_text(char *text, struct monitor_state *state);

#endif
