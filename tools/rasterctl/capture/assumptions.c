// SPDX-License-Identifier: GPL-2.0-only

#include <stdarg.h>
#include <stdio.h>

#include "base/macros.h"
#include "capture/assumptions.h"

/* Less than this may be a setting that is restored, or trimmed for a mode. */
#define RAMP_RISES	3
#define RAMP_CODES	8

/* Where Table 11 has the S and C enables */
#define OTHER_ENABLE	0x40

static __printf(3, 4) void find(struct assumption *assumption, enum verdict verdict,
				const char *fmt, ...)
{
	va_list args;

	assumption->verdict = verdict;
	va_start(args, fmt);
	vsnprintf(assumption->evidence, sizeof(assumption->evidence), fmt, args);
	va_end(args);
}

static bool is_ramp(const struct value_history *values)
{
	return values->rises >= RAMP_RISES && values->top - values->first >= RAMP_CODES;
}

/* A controller starts B+ low and raises it. It has no reason to do that with the corners. */
static void weigh_b_plus(const struct replay_result *replayed, struct assumption *assumption)
{
	const struct value_history *ours = &replayed->chips[KB2512].fields[KB2512_B_PLUS];
	const struct value_history *other = &replayed->chips[KB2512].fields[KB2512_CORNER];

	if (is_ramp(other) && !other->rose_with_video_on && !ours->rises)
		find(assumption, VERDICT_CONTRADICTS,
		     "0B climbs from %d to %d as B+ does at start-up, and 04 does not. If you adjusted the corners meanwhile, capture again without",
		     other->first, other->top);
	else if (is_ramp(other))
		find(assumption, VERDICT_OPEN, "0B climbs from %d to %d, %s", other->first,
		     other->top,
		     ours->rises ? "and 04 rises too" : "but in view, as if someone adjusted it");
	else if (ours->rises)
		find(assumption, VERDICT_AGREES, "04 rises from %d to %d, and 0B does not climb",
		     ours->first, ours->top);
	else
		find(assumption, VERDICT_OPEN, ours->written ? "neither 04 nor 0B climbs" :
							       "04 is never written");
}

static __u8 ever_set(const struct replay_result *replayed, enum kb2512_field field)
{
	return replayed->chips[KB2512].ever_set[kb2512_fields[field].reg];
}

static void weigh_enables(const struct replay_result *replayed, struct assumption *assumption)
{
	__u8 bits = ever_set(replayed, KB2512_S_CORRECTION) |
		    ever_set(replayed, KB2512_C_CORRECTION);
	bool ours = bits & kb2512_fields[KB2512_S_CORRECTION_ENABLE].mask;

	if (ours == !!(bits & OTHER_ENABLE))
		find(assumption, VERDICT_OPEN, "%s set in 07 or 08",
		     ours ? "both are" : "neither is");
	else if (ours)
		find(assumption, VERDICT_AGREES, "bit 7 is set in 07 or 08, and bit 6 never");
	else
		find(assumption, VERDICT_CONTRADICTS, "bit 6 is set in 07 or 08, and bit 7 never");
}

static void weigh_pincushion(const struct replay_result *replayed, struct assumption *assumption)
{
	if (replayed->chips[KB2512].fields[KB2512_PINCUSHION_ENABLE].highest)
		find(assumption, VERDICT_AGREES, "the controller sets it");
	else
		find(assumption, VERDICT_OPEN, "it is never set");
}

/* Writing the 0 is safe even if the bits clear themselves, so nothing can contradict it. */
static void weigh_pulses(const struct replay_result *replayed, struct assumption *assumption)
{
	const struct chip_history *history = &replayed->chips[KB2512];
	__u8 set = history->ever_set[KB2512_REG_XRAY_RESET] | history->ever_set[KB2512_REG_REFRESH];
	__u8 cleared = history->cleared[KB2512_REG_XRAY_RESET] |
		       history->cleared[KB2512_REG_REFRESH];

	if (cleared & KB2512_PULSE)
		find(assumption, VERDICT_AGREES, "the controller writes a 1 there, and later a 0");
	else if (set & KB2512_PULSE)
		find(assumption, VERDICT_OPEN,
		     "the controller writes a 1 there, and no 0 after it");
	else
		find(assumption, VERDICT_OPEN, "neither is ever set");
}

static void weigh_pairs(const struct replay_result *replayed, struct assumption *assumption)
{
	if (replayed->not_pairs_line)
		find(assumption, VERDICT_CONTRADICTS,
		     "the write at line %lu does not consist of pairs", replayed->not_pairs_line);
	else if (replayed->unpaired)
		find(assumption, VERDICT_OPEN, "some writes end in a byte that has no partner");
	else if (replayed->pair_writes)
		find(assumption, VERDICT_AGREES, "each longer write consists of pairs: %lu of them",
		     replayed->pair_writes);
	else
		find(assumption, VERDICT_OPEN, "no write has more than one pair");
}

void check_assumptions(const struct replay_result *replayed,
		       struct assumption assumptions[NUM_ASSUMPTIONS])
{
	static const struct {
		void (*weigh)(const struct replay_result *replayed, struct assumption *assumption);
		const char *id;
		const char *claim;
		const char *consequence;
	} points[NUM_ASSUMPTIONS] = {
		[ASSUMPTION_B_PLUS] = {
			weigh_b_plus, "b-plus-address", "B+ is sub-address 04, not 0B",
		},
		[ASSUMPTION_ENABLES] = {
			weigh_enables, "s-c-enable", "the S and C enables are bit 7, not bit 6",
			"Both switches are left out. At worst the two corrections stay off, which makes the rows uneven and harms nothing",
		},
		[ASSUMPTION_PINCUSHION] = {
			weigh_pincushion, "pincushion-enable", "bit 7 of 0A is an enable",
		},
		[ASSUMPTION_PULSES] = {
			weigh_pulses, "pulses", "reset and refresh are written as 1, then 0",
		},
		[ASSUMPTION_PAIRS] = {
			weigh_pairs, "ka2504-pairs", "the KA2504 gets pairs",
			"The values that longer writes may have set are left out, so adjust those by eye. Check the chip's marking, and keep single_writes in config.txt, with which the driver sends no pairs",
		},
	};

	for (unsigned int i = 0; i < NUM_ASSUMPTIONS; i++) {
		assumptions[i] = (struct assumption){
			points[i].id, points[i].claim, points[i].consequence,
		};
		points[i].weigh(replayed, &assumptions[i]);
	}
}

/* Removes from @replayed each value that rests on an assumption which the capture contradicts. */
void leave_out_doubtful_values(struct replay_result *replayed,
			       const struct assumption assumptions[NUM_ASSUMPTIONS])
{
	if (assumptions[ASSUMPTION_ENABLES].verdict == VERDICT_CONTRADICTS) {
		struct chip_history *deflection = &replayed->chips[KB2512];

		history_leave_out(deflection, KB2512_S_CORRECTION_ENABLE);
		history_leave_out(deflection, KB2512_C_CORRECTION_ENABLE);

		/* Bit 6 is explained now, and needs no warning as an unused bit. */
		deflection->ever_set[kb2512_fields[KB2512_S_CORRECTION].reg] &= ~OTHER_ENABLE;
		deflection->ever_set[kb2512_fields[KB2512_C_CORRECTION].reg] &= ~OTHER_ENABLE;
	}

	if (assumptions[ASSUMPTION_PAIRS].verdict == VERDICT_CONTRADICTS) {
		for_each_field(KA2504, i) {
			if (!(replayed->certain_regs & 1U << ka2504_fields[i].reg))
				history_leave_out(&replayed->chips[KA2504], i);
		}
	}
}

const char *verdict_name(enum verdict verdict)
{
	static const char * const names[] = {
		[VERDICT_OPEN] = "open",
		[VERDICT_AGREES] = "agrees",
		[VERDICT_CONTRADICTS] = "contradicts",
	};

	return names[verdict];
}
