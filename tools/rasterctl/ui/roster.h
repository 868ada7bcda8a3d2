/* SPDX-License-Identifier: GPL-2.0-only */
/* A monitor and its chips, as list and status report them. */

#ifndef RASTERCTL_ROSTER_H
#define RASTERCTL_ROSTER_H

#include <jansson.h>

#include "settings/context.h"

json_t *describe_monitor(const struct context *context);

#endif
