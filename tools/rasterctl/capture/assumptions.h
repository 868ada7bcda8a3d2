/* SPDX-License-Identifier: GPL-2.0-only */
/* The drivers' assumptions where the data sheets are unclear, and what a capture says of each. */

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
 * @id: the assumption's name in JSON output
 * @claim: what the drivers assume
 * @consequence: what a contradiction means for the owner; NULL if it is too dangerous to go on
 * @verdict: whether the capture agrees with the claim, contradicts it or leaves it open
 * @evidence: the reason for the verdict, for the user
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
