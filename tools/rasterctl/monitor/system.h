/* SPDX-License-Identifier: GPL-2.0-only */
/* Facts about the running system: whether the modules can load, and whether saved files last. */

#ifndef RASTERCTL_SYSTEM_H
#define RASTERCTL_SYSTEM_H

#include <sys/utsname.h>

#include "model/tables.h"

bool module_is_loaded(enum kind kind);
bool module_is_installed(const char *release, const char *module);
bool headers_out_of_reach(const struct utsname *system);
bool signatures_enforced(void);

enum storage { STORAGE_LASTS, STORAGE_IN_MEMORY, STORAGE_OVERLAY, STORAGE_READ_ONLY };

enum storage storage_of(const char *path);

#endif
