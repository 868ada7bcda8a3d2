/* SPDX-License-Identifier: GPL-2.0-only */
/* What sigrok-cli prints for its I2C decoder. */

#ifndef RASTERCTL_SIGROK_H
#define RASTERCTL_SIGROK_H

#include "capture/decoder.h"

#define SIGROK_FORMAT	"sigrok-cli text"

bool sigrok_recognises(const char *line);
int sigrok_line(struct decoder *decoder, char *line);

#endif
