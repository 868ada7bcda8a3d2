/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * B+, the duty and the free-running code start from the device tree at every boot, whatever the
 * profile holds. These tell the user when the two disagree.
 */

#ifndef RASTERCTL_SERVICE_VALUES_H
#define RASTERCTL_SERVICE_VALUES_H

#include "monitor/chip-list.h"
#include "settings/layers.h"

/* @chips are open. Each returns a text, to be freed, or NULL if there is nothing to tell. */
char *service_values_mismatch(const struct layers *layers, const struct chip_list *chips,
			      char **remedy);
char *service_values_remark(const struct layers *layers, const struct chip_list *chips);
char *service_values_replaced(const struct layers *before, const struct chip_list *chips);

#endif
