/* SPDX-License-Identifier: GPL-2.0-only */
/* Reports doctor's findings. Each has an ID for programs, a cause and a cure. */

#ifndef RASTERCTL_FINDINGS_H
#define RASTERCTL_FINDINGS_H

#include "base/macros.h"

/* Both functions free @cause. @fmt or @remedy gives the cure. Only a problem makes doctor fail. */
__printf(3, 4) void report_problem(const char *id, char *cause, const char *fmt, ...);
void report_warning(const char *id, char *cause, const char *remedy);

unsigned int reported_problem_count(void);

#endif
