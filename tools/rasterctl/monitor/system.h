/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Checks whether the running system can load the modules, and whether saved files survive a reboot.
 */

#ifndef RASTERCTL_SYSTEM_H
#define RASTERCTL_SYSTEM_H

#include <sys/utsname.h>

#include "model/tables.h"

bool driver_is_registered(enum chip_kind kind);
bool module_is_installed(const char *release, const char *module);
bool kernel_headers_unavailable(const struct utsname *system);
bool module_signatures_enforced(void);

/**
 * enum storage_kind - what happens to a file that is written to a directory
 * @STORAGE_PERSISTENT: it survives a reboot
 * @STORAGE_IN_MEMORY: it is on tmpfs or ramfs, and is lost at a reboot
 * @STORAGE_OVERLAY: it is on an overlay whose upper directory is not known to be persistent
 * @STORAGE_READ_ONLY: it cannot be written
 */
enum storage_kind { STORAGE_PERSISTENT, STORAGE_IN_MEMORY, STORAGE_OVERLAY, STORAGE_READ_ONLY };

enum storage_kind storage_kind_of(const char *path);

#endif
