// SPDX-License-Identifier: GPL-2.0-only
/* Checks the drivers' assumptions about the chips against what a capture shows. */

#include <stdarg.h>
#include <stdio.h>

#include "base/macros.h"
#include "capture/assumptions.h"

/*
 * A soft start raises a value at least this often and by this many codes. A smaller rise may just
 * be a setting that is restored, or trimmed for a mode.
 */
#define RAMP_RISES	3
#define RAMP_CODES	8

/* The bit in which the data sheet's Table 11 puts the S and C enables. The drivers use bit 7. */
#define TABLE_11_ENABLE	0x40

static __printf(3, 4) void set_verdict(struct assumption *assumption, enum verdict verdict,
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
	return values->rises >= RAMP_RISES && values->peak - values->first >= RAMP_CODES;
}

/*
 * Checks that B+ is at sub-address 04, and the corner correction at 0B. A monitor's controller
 * starts B+ low and ramps it up, and has no reason to do that with the corner correction.
 */
static void check_b_plus_address(const struct replay_result *replayed,
				 struct assumption *assumption)
{
	const struct value_history *b_plus = &replayed->chips[KB2512].fields[KB2512_B_PLUS];
	const struct value_history *corner = &replayed->chips[KB2512].fields[KB2512_CORNER];

	if (is_ramp(corner) && !corner->rose_with_video_on && !b_plus->rises)
		set_verdict(assumption, VERDICT_CONTRADICTS,
			    "0B climbs from %d to %d as B+ does at start-up, and 04 does not. If you adjusted the corners during the capture, capture again without adjusting them",
			    corner->first, corner->peak);
	else if (is_ramp(corner))
		set_verdict(assumption, VERDICT_OPEN, "0B climbs from %d to %d, %s",
			    corner->first, corner->peak,
			    b_plus->rises ? "and 04 rises too" :
					    "but with video on, as if someone adjusted it");
	else if (b_plus->rises)
		set_verdict(assumption, VERDICT_AGREES,
			    "04 rises from %d to %d, and 0B does not climb",
			    b_plus->first, b_plus->peak);
	else if (b_plus->written)
		set_verdict(assumption, VERDICT_OPEN, "neither 04 nor 0B climbs");
	else
		set_verdict(assumption, VERDICT_OPEN, "04 is never written");
}

/* Returns the bits that were ever set in the KB2512 register that holds @field. */
static __u8 ever_set(const struct replay_result *replayed, enum kb2512_field field)
{
	return replayed->chips[KB2512].ever_set[kb2512_fields[field].reg];
}

static void check_enable_bits(const struct replay_result *replayed, struct assumption *assumption)
{
	__u8 bits = ever_set(replayed, KB2512_S_CORRECTION) |
		    ever_set(replayed, KB2512_C_CORRECTION);
	bool bit_7 = bits & kb2512_fields[KB2512_S_CORRECTION_ENABLE].mask;
	bool bit_6 = bits & TABLE_11_ENABLE;

	if (bit_7 == bit_6)
		set_verdict(assumption, VERDICT_OPEN, "%s set in 07 or 08",
			    bit_7 ? "both are" : "neither is");
	else if (bit_7)
		set_verdict(assumption, VERDICT_AGREES,
			    "bit 7 is set in 07 or 08, and bit 6 never");
	else
		set_verdict(assumption, VERDICT_CONTRADICTS,
			    "bit 6 is set in 07 or 08, and bit 7 never");
}

static void check_pincushion_enable(const struct replay_result *replayed,
				    struct assumption *assumption)
{
	if (replayed->chips[KB2512].fields[KB2512_PINCUSHION_ENABLE].highest)
		set_verdict(assumption, VERDICT_AGREES, "the controller sets it");
	else
		set_verdict(assumption, VERDICT_OPEN, "it is never set");
}

/*
 * Checks that the X-ray reset and refresh bits are written as 1 and then 0. Writing the 0 is safe
 * even if the bits clear themselves, so no capture can contradict this.
 */
static void check_pulses(const struct replay_result *replayed, struct assumption *assumption)
{
	const struct chip_history *history = &replayed->chips[KB2512];
	__u8 set = history->ever_set[KB2512_REG_XRAY_RESET] | history->ever_set[KB2512_REG_REFRESH];
	__u8 cleared = history->cleared[KB2512_REG_XRAY_RESET] |
		       history->cleared[KB2512_REG_REFRESH];

	if (cleared & KB2512_PULSE)
		set_verdict(assumption, VERDICT_AGREES,
			    "the controller writes a 1 there, and later a 0");
	else if (set & KB2512_PULSE)
		set_verdict(assumption, VERDICT_OPEN,
			    "the controller writes a 1 there, and no 0 after it");
	else
		set_verdict(assumption, VERDICT_OPEN, "neither is ever set");
}

static void check_pairs(const struct replay_result *replayed, struct assumption *assumption)
{
	if (replayed->not_pairs_line)
		set_verdict(assumption, VERDICT_CONTRADICTS,
			    "the write at line %lu does not consist of pairs",
			    replayed->not_pairs_line);
	else if (replayed->odd_length_writes)
		set_verdict(assumption, VERDICT_OPEN,
			    "some writes end in a sub-address without data");
	else if (replayed->pair_writes)
		set_verdict(assumption, VERDICT_AGREES,
			    "each longer write consists of pairs: %lu of them",
			    replayed->pair_writes);
	else
		set_verdict(assumption, VERDICT_OPEN, "no write has more than one pair");
}

void check_assumptions(const struct replay_result *replayed,
		       struct assumption assumptions[NUM_ASSUMPTIONS])
{
	static const struct {
		void (*check)(const struct replay_result *replayed, struct assumption *assumption);
		const char *id;
		const char *claim;
		const char *consequence;
	} checks[NUM_ASSUMPTIONS] = {
		[ASSUMPTION_B_PLUS] = {
			check_b_plus_address, "b-plus-address", "B+ is sub-address 04, not 0B",
		},
		[ASSUMPTION_ENABLES] = {
			check_enable_bits, "s-c-enable", "the S and C enables are bit 7, not bit 6",
			"Both switches are left out. At worst the two corrections stay off, which makes the rows uneven and harms nothing",
		},
		[ASSUMPTION_PINCUSHION] = {
			check_pincushion_enable, "pincushion-enable", "bit 7 of 0A is an enable",
		},
		[ASSUMPTION_PULSES] = {
			check_pulses, "pulses", "reset and refresh are written as 1, then 0",
		},
		[ASSUMPTION_PAIRS] = {
			check_pairs, "ka2504-pairs", "the KA2504 gets pairs",
			"The values that longer writes may have set are left out, so adjust those by eye. Check the chip's marking, and keep single_writes in config.txt, with which the driver sends no pairs",
		},
	};

	for (unsigned int i = 0; i < NUM_ASSUMPTIONS; i++) {
		assumptions[i] = (struct assumption){
			checks[i].id, checks[i].claim, checks[i].consequence,
		};
		checks[i].check(replayed, &assumptions[i]);
	}
}

/* Removes from @replayed each value that depends on an assumption that the capture contradicts. */
void leave_out_doubtful_values(struct replay_result *replayed,
			       const struct assumption assumptions[NUM_ASSUMPTIONS])
{
	if (assumptions[ASSUMPTION_ENABLES].verdict == VERDICT_CONTRADICTS) {
		struct chip_history *deflection = &replayed->chips[KB2512];

		history_leave_out(deflection, KB2512_S_CORRECTION_ENABLE);
		history_leave_out(deflection, KB2512_C_CORRECTION_ENABLE);

		/* Bit 6 is now explained, so do not also warn about it as an unused bit. */
		deflection->ever_set[kb2512_fields[KB2512_S_CORRECTION].reg] &= ~TABLE_11_ENABLE;
		deflection->ever_set[kb2512_fields[KB2512_C_CORRECTION].reg] &= ~TABLE_11_ENABLE;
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
