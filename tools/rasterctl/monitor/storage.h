/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether what is saved will be there after a reboot. */

#ifndef RASTERCTL_STORAGE_H
#define RASTERCTL_STORAGE_H

enum storage { STORAGE_LASTS, STORAGE_IN_MEMORY, STORAGE_OVERLAY, STORAGE_READ_ONLY };

enum storage storage_of(const char *path);

#endif
