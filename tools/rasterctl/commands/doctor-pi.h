/* SPDX-License-Identifier: GPL-2.0-only */
/* doctor's checks of how a Raspberry Pi is configured. */

#ifndef RASTERCTL_DOCTOR_PI_H
#define RASTERCTL_DOCTOR_PI_H

void check_raspberry_pi(void);

#endif
