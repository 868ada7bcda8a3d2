/* SPDX-License-Identifier: GPL-2.0-only */
/* A monitor and its chips, as list and status report them. */

#ifndef RASTERCTL_ROSTER_H
#define RASTERCTL_ROSTER_H

#include <jansson.h>

#include "monitor/chips.h"

json_t *describe_monitor(const struct chips *monitor);

#endif
