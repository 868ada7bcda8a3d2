/* SPDX-License-Identifier: GPL-2.0-only */
/* white --meter */

#ifndef RASTERCTL_WHITE_METER_H
#define RASTERCTL_WHITE_METER_H

#include "commands/commands.h"
#include "settings/context.h"

int white_by_meter(const struct options *options, struct context *context, int point);

#endif
