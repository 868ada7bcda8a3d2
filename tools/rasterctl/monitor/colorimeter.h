/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes readings from a colorimeter by running a command of the user's, such as spotread. */

#ifndef RASTERCTL_COLORIMETER_H
#define RASTERCTL_COLORIMETER_H

#include "model/crt-response.h"

#define COLORIMETER_TIMEOUT_S	30

/**
 * struct colorimeter - how to take a reading
 * @command: the shell command that takes one reading and prints it
 * @timeout_s: how long the command may run
 * @signal_fd: a descriptor from open_termination_signalfd(), so that Ctrl-C stops the command
 * @brightest: the largest sum of X, Y and Z in the readings so far; start it at 0
 */
struct colorimeter {
	const char *command;
	int timeout_s;
	int signal_fd;
	double brightest;
};

int colorimeter_read(struct colorimeter *colorimeter, int level, struct tristimulus *light);

#endif
