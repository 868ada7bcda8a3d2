/* SPDX-License-Identifier: GPL-2.0-only */
/* The data sheets' transfer functions, at their typical values. */

#ifndef RASTERCTL_CURVES_H
#define RASTERCTL_CURVES_H

#include "add8502/add8502-levels.h"
#include "model/tables.h"

/* The input for which the KA2504's sheet gives its output swings */
#define INPUT_VPP		0.56
#define FULL_SWING_VPP		4.2

/* An ADD8502's supply and mask */
struct ladder {
	__u32 vdd_uv;
	__u32 taps[ADD8502_NUM_TAPS];
};

double centred(int code, int max);

double contrast_ratio(int code);
double gain_vpp(int code);
double black_volts(int code);
double cutoff_ua(int code);
double cutoff_brightness_ua(int code);

/* Of any KB2512 control with a range, in the unit that units.c shows */
double deflection(enum kb2512_field field, int code);

/* In millivolts: the midpoint of the two DAC outputs, and the voltage between them */
struct span {
	double offset;
	double range;
};

struct span ladder_span(const struct ladder *ladder, int upper, int lower);
struct ladder nominal_ladder(void);
double ladder_mv(const struct ladder *ladder, int upper, int lower, unsigned int tap);

#endif
