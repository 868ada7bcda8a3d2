/* SPDX-License-Identifier: GPL-2.0-only */
/* The captured service values and the monitor's limits, as a board describes them. No I/O. */

#ifndef RASTERCTL_OVERLAY_TEXT_H
#define RASTERCTL_OVERLAY_TEXT_H

#include "capture/edid.h"
#include "capture/history.h"

/* Codes, or UNSET for what was never written */
struct service_values {
	int h_duty;
	int free_run;
	int b_plus;
	int b_plus_max;
	int b_plus_safe;
};

struct service_values service_values_from_history(const struct chip_history *deflection);

/* These return text to be freed; the first, NULL if there is nothing to say. */
char *describe_crt_parameters(const struct service_values *values, bool single_writes);
char *describe_chassis_parameters(const struct rate_limits *limits);
char *describe_deflection_node(const struct service_values *values);
char *describe_single_writes_node(void);
char *describe_chassis_node(const struct rate_limits *limits);

#endif
