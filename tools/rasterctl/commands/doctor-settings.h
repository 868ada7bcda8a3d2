/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RASTERCTL_DOCTOR_SETTINGS_H
#define RASTERCTL_DOCTOR_SETTINGS_H

#include "settings/context.h"

void check_profile(struct context *context);
void check_storage(void);

#endif
