/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing a profile on disk. */

#ifndef RASTERCTL_EDIT_H
#define RASTERCTL_EDIT_H

#include "profile/profile.h"

typedef int (*profile_editor)(struct profile *profile, void *data);

int profile_edit(const char *path, profile_editor edit, void *data);
int profile_revise(const char *path, profile_editor edit, void *data);

#endif
