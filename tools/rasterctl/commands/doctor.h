/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks of rasterctl doctor that are in the doctor-*.c files. */

#ifndef RASTERCTL_DOCTOR_H
#define RASTERCTL_DOCTOR_H

#include "settings/context.h"

void check_raspberry_pi(void);

void check_unbound_chassis(const char *dir);
void check_chassis(const struct context *context);

void check_profile(struct context *context);
void check_storage(void);

#endif
