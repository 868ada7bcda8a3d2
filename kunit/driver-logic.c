// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compiles the drivers' pure functions that the suites call directly. The drivers do not export
 * them, so the test module gets its own copy. Built-in suites link to the drivers' copy instead.
 */

#include "add8502/add8502-levels.c"
#include "chassis/chassis-meter.c"
#include "chassis/chassis-limits.c"
#include "chassis/chassis-rate.c"
#include "kb2512/kb2512-burst.c"
#include "kb2512/kb2512-status-byte.c"
