/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns the signals that end a program into input, so that it can tidy up first. */

#ifndef RASTERCTL_SIGNALS_H
#define RASTERCTL_SIGNALS_H

int open_signals(void);

#endif
