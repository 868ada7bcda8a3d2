/* SPDX-License-Identifier: GPL-2.0-only */
/* What stands between a section's brackets. */

#ifndef RASTERCTL_HEADER_H
#define RASTERCTL_HEADER_H

#include <stdio.h>

#include "profile/profile.h"

int header_parse(const char *text, struct section_key *key, bool *cut);
void header_print(FILE *file, const struct section_key *key);

#endif
