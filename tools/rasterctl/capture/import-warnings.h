/* SPDX-License-Identifier: GPL-2.0-only */
/* What the owner should know before trusting a capture. */

#ifndef RASTERCTL_IMPORT_WARNINGS_H
#define RASTERCTL_IMPORT_WARNINGS_H

#include "capture/assumptions.h"
#include "capture/capture.h"
#include "capture/edid.h"

void doubts_note(const struct capture *capture, const struct reading readings[NUM_READINGS]);
void doubts_note_edid(const struct edid *edid);

#endif
