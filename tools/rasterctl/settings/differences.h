/* SPDX-License-Identifier: GPL-2.0-only */
/* Compares two profiles, so that a command can tell the user what has changed. No I/O. */

#ifndef RASTERCTL_DIFFERENCES_H
#define RASTERCTL_DIFFERENCES_H

#include <jansson.h>

#include "settings/layers.h"

json_t *differences_by_section(const struct profile *before, const struct profile *after);

/* These return comma-separated section names, which the caller frees, or NULL if there are none. */
char *differences_in_sections(const struct profile *profile, const struct profile *other);
char *differences_for_other_signals(const struct profile *before, const struct layers *after);

#endif
