/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether the drivers' modules are there, and could be loaded. */

#ifndef RASTERCTL_MODULES_H
#define RASTERCTL_MODULES_H

#include <sys/utsname.h>

#include "model/tables.h"

bool module_is_loaded(enum kind kind);
bool module_is_installed(const char *release, const char *module);
bool headers_out_of_reach(const struct utsname *system);
bool signatures_enforced(void);

#endif
