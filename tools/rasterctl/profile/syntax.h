/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts between a profile and its text: parse.c, print.c and section-header.c. */

#ifndef RASTERCTL_SYNTAX_H
#define RASTERCTL_SYNTAX_H

#include <stdio.h>

#include "profile/profile.h"

/* These return a profile, to be freed with profile_free(); or NULL after calling fail(). */
struct profile *profile_parse(const char *path, char *text);
struct profile *profile_read(const char *path);

/* Returns the profile's text, with or without the user's @comments. The caller frees it. */
char *profile_to_text(const struct profile *profile, bool comments);

/* These parse and print what stands between a section's brackets. */
int section_header_parse(const char *text, struct section_key *key, bool *truncated);
void section_header_print(FILE *file, const struct section_key *key);

#endif
