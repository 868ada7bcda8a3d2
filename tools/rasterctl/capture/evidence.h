/* SPDX-License-Identifier: GPL-2.0-only */
/* What a capture says of the data sheets' open points, which hardware.rst lists. No I/O. */

#ifndef RASTERCTL_EVIDENCE_H
#define RASTERCTL_EVIDENCE_H

#include "capture/replay.h"

#define NUM_READINGS	5
#define EVIDENCE_SIZE	256

enum verdict { VERDICT_OPEN, VERDICT_AGREES, VERDICT_CONTRADICTS };

/* @claim is the drivers' reading. */
struct reading {
	const char *id;
	const char *claim;
	enum verdict verdict;
	char evidence[EVIDENCE_SIZE];
};

void evidence_weigh(const struct outcome *outcome, struct reading readings[NUM_READINGS]);
const char *verdict_name(enum verdict verdict);

#endif
