// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drivers' pure functions that the suites call directly. The drivers do not export them, so
 * the test module gets a copy. When the suites are built in, they link to the drivers' own.
 */

#include "add8502/add8502-levels.c"
#include "chassis/chassis-meter.c"
#include "chassis/chassis-policy.c"
#include "chassis/chassis-rate.c"
#include "kb2512/kb2512-burst.c"
#include "kb2512/kb2512-policy.c"
