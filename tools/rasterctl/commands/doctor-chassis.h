/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RASTERCTL_DOCTOR_CHASSIS_H
#define RASTERCTL_DOCTOR_CHASSIS_H

#include "settings/context.h"

void check_unbound_chassis(const char *dir);
void check_chassis(const struct context *context);

#endif
