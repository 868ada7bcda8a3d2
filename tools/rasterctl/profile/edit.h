/* SPDX-License-Identifier: GPL-2.0-only */
/* Changes a profile on disk, under a lock. */

#ifndef RASTERCTL_EDIT_H
#define RASTERCTL_EDIT_H

#include "profile/profile.h"

/* The file name suffix of a monitor's factory copy, which profile_edit() refuses to change */
#define FACTORY_SUFFIX	".factory"

/* Changes @profile, and returns 0 to have it written. @is_new means that no file exists yet. */
typedef int (*profile_edit_fn)(struct profile *profile, bool is_new, void *data);

int profile_edit(const char *path, profile_edit_fn edit, void *data);
struct profile *profile_read_editable(const char *path);

#endif
