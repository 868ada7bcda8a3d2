/* SPDX-License-Identifier: GPL-2.0-only */
/* A colorimeter, by way of a command that takes one reading. */

#ifndef RASTERCTL_COLORIMETER_H
#define RASTERCTL_COLORIMETER_H

#include "model/crt-response.h"

#define METER_SECONDS	30

/* @signals is from open_signals(). @brightest is the largest sum of X, Y and Z so far. */
struct meter {
	const char *command;
	int seconds;
	int signals;
	double brightest;
};

int meter_read(struct meter *meter, int level, struct light *light);

#endif
