/* SPDX-License-Identifier: GPL-2.0-only */
/* A colorimeter, by way of a command that takes one reading. */

#ifndef RASTERCTL_COLORIMETER_H
#define RASTERCTL_COLORIMETER_H

#include "model/crt-response.h"

#define COLORIMETER_TIMEOUT_S	30

/*
 * @signals is from open_termination_signalfd(). @brightest is the largest sum of X, Y and Z so far.
 */
struct colorimeter {
	const char *command;
	int seconds;
	int signals;
	double brightest;
};

int colorimeter_read(struct colorimeter *colorimeter, int level, struct light *light);

#endif
