/* SPDX-License-Identifier: GPL-2.0-only */
/* What doctor reports: each finding has a name for programs, a cause and a cure. */

#ifndef RASTERCTL_FINDINGS_H
#define RASTERCTL_FINDINGS_H

#include "base/macros.h"

/* These free @cause. The format is that of the cure. */
__printf(3, 4) void problem(const char *id, char *cause, const char *fmt, ...);
void warning(const char *id, char *cause, const char *cure);

unsigned int problem_count(void);

#endif
