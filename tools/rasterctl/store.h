/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing a profile on disk so that no crash, full disk or second writer spoils it. */

#ifndef RASTERCTL_STORE_H
#define RASTERCTL_STORE_H

#include "profile.h"

#define PROFILE_DIR	"/var/lib/raster"

int store_edit(const char *path, int (*edit)(struct profile *profile, void *data), void *data);

#endif
