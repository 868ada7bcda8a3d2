/* SPDX-License-Identifier: GPL-2.0-only */
/* Formats the captured service values and the monitor's rate limits for a device tree overlay. */

#ifndef RASTERCTL_OVERLAY_TEXT_H
#define RASTERCTL_OVERLAY_TEXT_H

#include "capture/edid.h"
#include "capture/history.h"

/* The codes of the service controls. Each is UNSET if the capture never wrote it. */
struct service_values {
	int h_duty;
	int free_run;
	int b_plus;
	int b_plus_max;
	int b_plus_safe;
};

struct service_values service_values_from_history(const struct chip_history *deflection);

/*
 * These return text, which the caller frees. format_crt_parameters() returns NULL if there is no
 * parameter to set.
 */
char *format_crt_parameters(const struct service_values *values, bool single_writes);
char *format_chassis_parameters(const struct rate_limits *limits);
char *format_deflection_node(const struct service_values *values);
char *format_single_writes_node(void);
char *format_chassis_node(const struct rate_limits *limits);

#endif
