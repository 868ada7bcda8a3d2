/* SPDX-License-Identifier: GPL-2.0-only */
/* A monitor's state as the text of its file in STATE_DIR, which only rasterctl reads. */

#ifndef RASTERCTL_STATE_TEXT_H
#define RASTERCTL_STATE_TEXT_H

#include "settings/plan.h"

#define STATE_SUFFIX	".state"

char *state_to_text(const struct monitor_state *state);
void state_from_text(char *text, struct monitor_state *state);

#endif
