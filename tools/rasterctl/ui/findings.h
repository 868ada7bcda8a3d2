/* SPDX-License-Identifier: GPL-2.0-only */
/* What doctor reports: each finding has a name for programs, a cause and a cure. */

#ifndef RASTERCTL_FINDINGS_H
#define RASTERCTL_FINDINGS_H

#include "base/macros.h"

/* These free @cause. The format is that of the cure. */
__printf(3, 4) void report_problem(const char *id, char *cause, const char *fmt, ...);
void report_warning(const char *id, char *cause, const char *remedy);

unsigned int reported_problem_count(void);

#endif
