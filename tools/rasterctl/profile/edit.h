/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing a profile on disk. */

#ifndef RASTERCTL_EDIT_H
#define RASTERCTL_EDIT_H

#include "profile/profile.h"

int profile_edit(const char *path, int (*edit)(struct profile *profile, void *data), void *data);

#endif
