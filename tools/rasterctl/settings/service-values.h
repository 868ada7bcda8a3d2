/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Warns when a profile's values are not those that the monitor starts with, where that matters.
 *
 * B+, the horizontal duty cycle and the free-running frequency get their values from the device
 * tree at every boot, whatever the profile holds. So do a panel's levels, until the profile is
 * loaded. save, load and doctor use these messages.
 */

#ifndef RASTERCTL_SERVICE_VALUES_H
#define RASTERCTL_SERVICE_VALUES_H

#include "monitor/chip-list.h"
#include "settings/layers.h"

/* @chips must be open. Each returns a message, which the caller frees, or NULL if all is well. */
char *service_values_mismatch(const struct layers *layers, const struct chip_list *chips,
			      char **remedy);
char *service_values_remark(const struct layers *layers, const struct chip_list *chips);

#endif
