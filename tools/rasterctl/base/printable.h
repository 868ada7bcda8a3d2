/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps what a file or an argument holds from steering the terminal. */

#ifndef RASTERCTL_PRINTABLE_H
#define RASTERCTL_PRINTABLE_H

#include <stdbool.h>

char *printable(const char *text, bool lines);

#endif
