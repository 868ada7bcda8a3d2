/* SPDX-License-Identifier: GPL-2.0-only */
/* What the owner should know before trusting a capture. */

#ifndef RASTERCTL_DOUBTS_H
#define RASTERCTL_DOUBTS_H

#include "capture/capture.h"
#include "capture/edid.h"
#include "capture/evidence.h"

void doubts_note(const struct capture *capture, const struct reading readings[NUM_READINGS]);
void doubts_note_edid(const struct edid *edid);

#endif
