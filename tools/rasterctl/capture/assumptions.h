/* SPDX-License-Identifier: GPL-2.0-only */
/* What a capture says of the data sheets' open points, which hardware.rst lists. No I/O. */

#ifndef RASTERCTL_ASSUMPTIONS_H
#define RASTERCTL_ASSUMPTIONS_H

#include "capture/replay.h"

#define EVIDENCE_SIZE	256

enum verdict { VERDICT_OPEN, VERDICT_AGREES, VERDICT_CONTRADICTS };

enum {
	READING_B_PLUS,
	READING_ENABLES,
	READING_PINCUSHION,
	READING_PULSES,
	READING_PAIRS,
	NUM_READINGS
};

/**
 * struct reading - one of the drivers' assumptions about the chips, and what a capture says of it
 * @id: its name for programs
 * @claim: what the drivers assume
 * @consequence: what a contradiction means for the owner; NULL if it is too dangerous to go on
 * @verdict: what the capture says
 * @evidence: why
 */
struct reading {
	const char *id;
	const char *claim;
	const char *consequence;
	enum verdict verdict;
	char evidence[EVIDENCE_SIZE];
};

void evidence_weigh(const struct outcome *outcome, struct reading readings[NUM_READINGS]);
void evidence_leave_out_doubtful(struct outcome *outcome,
				 const struct reading readings[NUM_READINGS]);
const char *verdict_name(enum verdict verdict);

#endif
