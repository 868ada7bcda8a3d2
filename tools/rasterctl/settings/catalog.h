/* SPDX-License-Identifier: GPL-2.0-only */
/* Which profile and which connector are a monitor's own. */

#ifndef RASTERCTL_CATALOG_H
#define RASTERCTL_CATALOG_H

#include <stdbool.h>

#define CATALOG_SUFFIX	".monitor"

/* The profile need not exist yet. @connector may be NULL. @bound: the place is on record. */
struct own {
	char *profile;
	char *connector;
	bool bound;
};

void catalog_find(const char *monitor, struct own *own);
int catalog_bind(const char *monitor, const struct own *own, const char *connector);
void own_free(struct own *own);

#endif
