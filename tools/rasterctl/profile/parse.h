/* SPDX-License-Identifier: GPL-2.0-only */
/* From text to a profile. */

#ifndef RASTERCTL_PARSE_H
#define RASTERCTL_PARSE_H

#include "profile/profile.h"

/* NULL after fail() */
struct profile *profile_parse(const char *path, char *text);
struct profile *profile_read(const char *path);

#endif
