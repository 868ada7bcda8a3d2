/* SPDX-License-Identifier: GPL-2.0-only */
/* What soak-check.c provides to soak.c. */

#ifndef SOAK_H
#define SOAK_H

#include "guest.h"

void soak_bind_or_unbind(enum chip chip, const char *action);
void soak_reset_xray(void);
void soak_check(void);

#endif
