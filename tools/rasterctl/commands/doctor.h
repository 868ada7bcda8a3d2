/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of rasterctl doctor that are in the doctor-*.c files. */

#ifndef RASTERCTL_DOCTOR_H
#define RASTERCTL_DOCTOR_H

#include "base/device-tree.h"
#include "monitor/boot-config.h"
#include "settings/engine.h"

#define FIRMWARE_CURE	"reboot if the line is new; otherwise 'sudo vclog -m' shows how the firmware handled it"

void doctor_check_raspberry_pi(void);

void doctor_check_config(const struct device_tree *tree, const struct boot_config *config);

bool doctor_overlay_is_ours(const char *name);
bool doctor_overlay_is_applied(const struct device_tree *tree, const char *name);
void doctor_check_overlays(const struct device_tree *tree, const struct boot_config *config);

void doctor_check_unbound_chassis(const char *dir);
void doctor_check_chassis(const struct engine *engine);

void doctor_check_profile(struct engine *engine);
void doctor_check_storage(void);

void doctor_print_report(void);

#endif
