/* SPDX-License-Identifier: GPL-2.0-only */
/* The KB2512's status bits, states and holds, and the pure functions that decide on them. */

#ifndef KB2512_POLICY_H
#define KB2512_POLICY_H

#include <linux/bits.h>
#include <linux/types.h>

#include "raster-controls.h"
#include "raster-verdict.h"

/* The bits of the status byte, from data sheet Table 17, read mode */
#define KB2512_ST_H_UNLOCKED	BIT(7)
#define KB2512_ST_V_UNLOCKED	BIT(6)
#define KB2512_ST_XRAY		BIT(5)
#define KB2512_ST_H_NEGATIVE	BIT(4)
#define KB2512_ST_V_NEGATIVE	BIT(3)
#define KB2512_ST_V_EXTRACTED	BIT(2)
#define KB2512_ST_H_SEEN	BIT(1)
#define KB2512_ST_V_SEEN	BIT(0)

#define KB2512_ST_UNLOCKED	(KB2512_ST_H_UNLOCKED | KB2512_ST_V_UNLOCKED)
#define KB2512_ST_POLARITY	(KB2512_ST_H_NEGATIVE | KB2512_ST_V_NEGATIVE)
#define KB2512_ST_DETECTION	(KB2512_ST_V_EXTRACTED | KB2512_ST_H_SEEN | KB2512_ST_V_SEEN)

/* The vertical amplitude takes up to this long to settle. */
#define KB2512_SETTLE_MS	500

/*
 * The holds, which override the user's controls. BLANK blanks the amplifier. B_PLUS limits B+
 * to the safe code and sets the lowest H duty. H_DRIVE and V_RAMP switch those outputs off.
 */
#define KB2512_HOLD_BLANK	BIT(0)
#define KB2512_HOLD_B_PLUS	BIT(1)
#define KB2512_HOLD_H_DRIVE	BIT(2)
#define KB2512_HOLD_V_RAMP	BIT(3)
/* Do not switch 12 V on, because an amplifier lets video through for a moment as it powers up. */
#define KB2512_HOLD_SUPPLIES	BIT(4)
#define KB2512_HOLD_STOP	(KB2512_HOLD_BLANK | KB2512_HOLD_B_PLUS | KB2512_HOLD_H_DRIVE)

/* The kinds of sync signal that the chip's detectors can tell apart */
enum kb2512_sync {
	KB2512_SYNC_NONE,
	KB2512_SYNC_SEPARATE,
	KB2512_SYNC_COMPOSITE,
	KB2512_SYNC_H_ONLY,
	KB2512_SYNC_V_ONLY,
};

/* The states of the policy. Documentation/supervision.rst has the diagram. */
enum kb2512_state {
	KB2512_UNLOCKED,
	KB2512_SETTLING,
	KB2512_RESTORING,
	KB2512_RUNNING,
	KB2512_STANDBY,
	KB2512_TRIPPED,
	KB2512_NUM_STATES
};

/**
 * struct kb2512_policy_input - everything that the choice of the next state depends on
 * @status: the status byte, or an error if the chip did not answer
 * @action: the sync_loss_action control
 * @timed_out: the state's time is up: settling has ended, or the delay before standby has
 * @forced: the oscillator is forced to a burn-in frequency
 * @paused: H drive is held off, the S-capacitors are switched, or the user is calibrating
 * @picture_barred: the chip seems to lack its 12 V, or the chassis allows no picture
 * @needs_rewrite: the register values for the present state have not reached the chip
 * @b_plus_up: B+ has risen to its target
 * @reset: a complete X-ray reset pulse was sent just before @status was read
 */
struct kb2512_policy_input {
	int status;
	enum kb2512_sync_loss_action action;
	bool timed_out;
	bool forced;
	bool paused;
	bool picture_barred;
	bool needs_rewrite;
	bool b_plus_up;
	bool reset;
};

u8 kb2512_check_locks(u8 status);
enum kb2512_sync kb2512_decode_sync(u8 status);
bool kb2512_lacks_lock(const struct kb2512_policy_input *in);
enum kb2512_state kb2512_next_state(enum kb2512_state state, const struct kb2512_policy_input *in);
unsigned int kb2512_state_holds(enum kb2512_state state, int status, bool forced);
unsigned int kb2512_verdict_holds(enum raster_verdict verdict, int status, bool forced,
				  bool can_lower);

#endif
