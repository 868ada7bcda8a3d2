/* SPDX-License-Identifier: GPL-2.0-only */
/* Facts about the running system: whether the modules can load, and whether saved files last. */

#ifndef RASTERCTL_SYSTEM_H
#define RASTERCTL_SYSTEM_H

#include <sys/utsname.h>

#include "model/tables.h"

bool module_is_loaded(enum chip_kind kind);
bool module_is_installed(const char *release, const char *module);
bool kernel_headers_unavailable(const struct utsname *system);
bool module_signatures_enforced(void);

enum storage_kind { STORAGE_PERSISTENT, STORAGE_IN_MEMORY, STORAGE_OVERLAY, STORAGE_READ_ONLY };

enum storage_kind storage_kind_of(const char *path);

#endif
