/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks of rasterctl doctor that are in the doctor-*.c files. */

#ifndef RASTERCTL_DOCTOR_H
#define RASTERCTL_DOCTOR_H

#include "settings/engine.h"

void doctor_check_raspberry_pi(void);

void doctor_check_unbound_chassis(const char *dir);
void doctor_check_chassis(const struct engine *engine);

void doctor_check_profile(struct engine *engine);
void doctor_check_storage(void);

#endif
