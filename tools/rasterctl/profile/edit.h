/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing a profile on disk. */

#ifndef RASTERCTL_EDIT_H
#define RASTERCTL_EDIT_H

#include "profile/profile.h"

/* The ending of a monitor's factory copy, which no edit may change */
#define FACTORY_SUFFIX	".factory"

/* @is_new: there is no such file yet, and @profile is empty. */
typedef int (*profile_edit_fn)(struct profile *profile, bool is_new, void *data);

int profile_edit(const char *path, profile_edit_fn edit, void *data);
int profile_check_editable(const char *path);

#endif
