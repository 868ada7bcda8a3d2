// SPDX-License-Identifier: GPL-2.0-only
/* Like driver-logic.c, but a file of its own, so that Kbuild can leave out the sanitizers. */

#include "monitor/monitor-decide.c"
