/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Turns a file into a profile that may be put in force. It parses the text, migrates the white
 * points of an older profile, and checks every value against the board's limits.
 */

#ifndef RASTERCTL_LOADER_H
#define RASTERCTL_LOADER_H

#include "monitor/chip-list.h"
#include "profile/profile.h"

/* These return a profile, to be freed with profile_free(); or NULL after calling fail(). */
struct profile *loader_parse(const char *path, const char *text, const struct chip_list *chips);
struct profile *loader_read(const char *path, const struct chip_list *chips);

int loader_check_limits(const struct profile *profile, const struct chip_list *chips);

#endif
