/* SPDX-License-Identifier: GPL-2.0-only */
/* From a profile to its canonical text. */

#ifndef RASTERCTL_PRINT_H
#define RASTERCTL_PRINT_H

#include "profile/profile.h"

/* To be freed */
char *profile_text(const struct profile *profile, bool comments);

#endif
