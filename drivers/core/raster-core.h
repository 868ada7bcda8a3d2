/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core's files share with each other but not with the drivers. */

#ifndef RASTER_CORE_H
#define RASTER_CORE_H

#include "raster.h"

/* raster-ctrls.c */
int raster_ctrls_init(struct raster_chip *chip);
void raster_set_service_mode(struct raster_chip *chip, bool on);

/* raster-gate.c */
int devm_raster_gated_add(struct raster_chip *chip);

/* raster-node.c */
int devm_raster_node_add(struct raster_chip *chip);

/* raster-power.c */
int devm_raster_power_on(struct raster_chip *chip);

/* raster-sync.c */
void raster_sync_init(struct raster_chip *chip);
int raster_apply(struct raster_chip *chip, int *val);
void raster_schedule_resync(struct raster_chip *chip);

/* raster-sysfs.c */
int devm_raster_sysfs_add(struct raster_chip *chip);

#endif
