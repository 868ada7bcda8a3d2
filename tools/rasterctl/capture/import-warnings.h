/* SPDX-License-Identifier: GPL-2.0-only */
/* The warnings that an owner should read before trusting an import. */

#ifndef RASTERCTL_IMPORT_WARNINGS_H
#define RASTERCTL_IMPORT_WARNINGS_H

#include "capture/assumptions.h"
#include "capture/capture.h"
#include "capture/edid.h"

void import_warnings_report(const struct capture *capture,
			    const struct assumption assumptions[NUM_ASSUMPTIONS]);
void import_warnings_report_edid(const struct edid *edid);

#endif
