/* SPDX-License-Identifier: GPL-2.0-only */
/* The data sheets' transfer functions, at their typical values. */

#ifndef RASTERCTL_CURVES_H
#define RASTERCTL_CURVES_H

#include "add8502/add8502-levels.h"
#include "model/tables.h"

/* The KA2504's data sheet gives its output swings for this input. FULL_SWING_VPP is the largest. */
#define INPUT_VPP		0.56
#define FULL_SWING_VPP		4.2

/* An ADD8502's supply voltage, and the tap positions that its mask option sets */
struct add8502_config {
	__u32 vdd_uv;
	__u32 taps[ADD8502_NUM_TAPS];
};

double contrast_ratio(int code);
double gain_vpp(int code);
double black_volts(int code);
double cutoff_ua(int code);
double cutoff_brightness_ua(int code);

/* Returns the physical value of a KB2512 code, in the unit that deflection_units() prints. */
double deflection_value(enum kb2512_field field, int code);

/* The midpoint of the ADD8502's two DAC outputs, and the voltage between them, in millivolts */
struct dac_span {
	double offset;
	double range;
};

struct dac_span add8502_dac_span(const struct add8502_config *config, int upper, int lower);
struct add8502_config add8502_nominal_config(void);
double add8502_tap_mv(const struct add8502_config *config, int upper, int lower, unsigned int tap);

#endif
