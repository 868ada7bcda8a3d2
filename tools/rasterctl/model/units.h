/* SPDX-License-Identifier: GPL-2.0-only */
/* Shows the codes of the KA2504 and KB2512 in physical units. */

#ifndef RASTERCTL_UNITS_H
#define RASTERCTL_UNITS_H

#include "model/tables.h"

#define UNITS_SIZE	40

void amplifier_units(enum ka2504_field field, int val, char text[UNITS_SIZE]);
void deflection_units(enum kb2512_field field, int val, char text[UNITS_SIZE]);

#endif
