/* SPDX-License-Identifier: GPL-2.0-only */
/* What a capture says of the data sheets' open points, which hardware.rst lists. No I/O. */

#ifndef RASTERCTL_ASSUMPTIONS_H
#define RASTERCTL_ASSUMPTIONS_H

#include "capture/replay.h"

#define EVIDENCE_SIZE	256

enum verdict { VERDICT_OPEN, VERDICT_AGREES, VERDICT_CONTRADICTS };

enum {
	ASSUMPTION_B_PLUS,
	ASSUMPTION_ENABLES,
	ASSUMPTION_PINCUSHION,
	ASSUMPTION_PULSES,
	ASSUMPTION_PAIRS,
	NUM_ASSUMPTIONS
};

/**
 * struct assumption - what the drivers assume about a chip, and what a capture says of it
 * @id: its name for programs
 * @claim: what the drivers assume
 * @consequence: what a contradiction means for the owner; NULL if it is too dangerous to go on
 * @verdict: what the capture says
 * @evidence: why
 */
struct assumption {
	const char *id;
	const char *claim;
	const char *consequence;
	enum verdict verdict;
	char evidence[EVIDENCE_SIZE];
};

void check_assumptions(const struct replay_result *replayed,
		       struct assumption assumptions[NUM_ASSUMPTIONS]);
void leave_out_doubtful_values(struct replay_result *replayed,
			       const struct assumption assumptions[NUM_ASSUMPTIONS]);
const char *verdict_name(enum verdict verdict);

#endif
