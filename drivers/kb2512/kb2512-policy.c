// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the KB2512's status means and what to do about it. No I/O and no clock.
 * Documentation/supervision.rst has the diagram.
 */

#include "kb2512-policy.h"

/* A lock on sync that the detectors have not seen is no lock. */
u8 kb2512_check_locks(u8 status)
{
	if (!(status & KB2512_ST_H_SEEN))
		status |= KB2512_ST_H_UNLOCKED;
	if (!(status & (KB2512_ST_V_SEEN | KB2512_ST_V_EXTRACTED)))
		status |= KB2512_ST_V_UNLOCKED;

	return status;
}

/*
 * The data sheet's table of sync priorities has no row for vertical sync on
 * both inputs. Either would lock; this keeps to the power-on choice.
 */
enum kb2512_sync kb2512_decode_sync(u8 status)
{
	if (!(status & KB2512_ST_H_SEEN))
		return status & KB2512_ST_DETECTION ? KB2512_SYNC_V_ONLY : KB2512_SYNC_NONE;
	if (status & KB2512_ST_V_SEEN)
		return KB2512_SYNC_SEPARATE;

	return status & KB2512_ST_V_EXTRACTED ? KB2512_SYNC_COMPOSITE : KB2512_SYNC_H_ONLY;
}

/* Vertical lock is no test for waking: it may need the ramp that standby stops. */
static bool kb2512_wants_standby(const struct kb2512_policy_input *in)
{
	bool sync = !(in->status & KB2512_ST_H_UNLOCKED) &&
		    in->status & (KB2512_ST_V_SEEN | KB2512_ST_V_EXTRACTED);

	return in->action == KB2512_LOSS_STANDBY && !in->forced && !sync;
}

/* Whether the picture needs a lock that the chip, which has answered, does not have */
bool kb2512_lacks_lock(const struct kb2512_policy_input *in)
{
	return in->status & KB2512_ST_UNLOCKED && !in->forced && in->action != KB2512_LOSS_IGNORE;
}

enum kb2512_state kb2512_next_state(enum kb2512_state state, const struct kb2512_policy_input *in)
{
	bool answered = in->status >= 0;

	if (answered && in->status & KB2512_ST_XRAY)
		return KB2512_TRIPPED;

	/* A dropped supply clears the chip's latch too, so that alone is not enough. */
	if (state == KB2512_TRIPPED)
		return answered && in->reset ? KB2512_UNLOCKED : KB2512_TRIPPED;

	if (!answered || in->paused)
		return state == KB2512_STANDBY ? KB2512_STANDBY : KB2512_UNLOCKED;

	if (state == KB2512_STANDBY)
		return kb2512_wants_standby(in) ? KB2512_STANDBY : KB2512_UNLOCKED;

	if (in->picture_barred || kb2512_lacks_lock(in)) {
		if (state == KB2512_UNLOCKED && in->timed_out && !in->needs_rewrite &&
		    kb2512_wants_standby(in))
			return KB2512_STANDBY;
		return KB2512_UNLOCKED;
	}

	/* No step of the way up may be skipped. */
	if (in->needs_rewrite)
		return state;

	switch (state) {
	case KB2512_UNLOCKED:
		return KB2512_SETTLING;
	case KB2512_SETTLING:
		return in->timed_out ? KB2512_RESTORING : KB2512_SETTLING;
	case KB2512_RESTORING:
		return in->b_plus_up ? KB2512_RUNNING : KB2512_RESTORING;
	default:
		return state;
	}
}

/* @status is the last status byte or an error; @forced says that it needs no lock. */
unsigned int kb2512_state_holds(enum kb2512_state state, int status, bool forced)
{
	static const u8 holds[KB2512_NUM_STATES] = {
		[KB2512_UNLOCKED] = KB2512_HOLD_BLANK | KB2512_HOLD_B_PLUS,
		[KB2512_SETTLING] = KB2512_HOLD_BLANK | KB2512_HOLD_B_PLUS,
		[KB2512_RESTORING] = KB2512_HOLD_BLANK,
		[KB2512_RUNNING] = 0,
		[KB2512_STANDBY] = KB2512_HOLD_STOP | KB2512_HOLD_V_RAMP,
		[KB2512_TRIPPED] = KB2512_HOLD_STOP,
	};

	/* Under sync_loss_action=ignore the picture needs no lock, but B+ does. */
	if (!forced && (status < 0 || status & KB2512_ST_H_UNLOCKED))
		return holds[state] | KB2512_HOLD_B_PLUS;

	return holds[state];
}

/* What a chassis's verdict adds to those. @can_lower says that the board has a safe B+. */
unsigned int kb2512_verdict_holds(enum raster_verdict verdict, int status, bool forced,
				  bool can_lower)
{
	unsigned int holds = KB2512_HOLD_BLANK | KB2512_HOLD_B_PLUS;

	switch (verdict) {
	case RASTER_VERDICT_NO_CHASSIS:
	case RASTER_VERDICT_NO_INPUTS:
		return 0;
	case RASTER_VERDICT_ACCEPTED:
		/* A forced oscillator runs at a rate that nobody has measured. */
		if (!forced)
			return 0;
		holds = KB2512_HOLD_B_PLUS;
		break;
	case RASTER_VERDICT_SIGNAL_LOST:
		/* The picture is left to sync_loss_action, until there is a new signal. */
		if (status < 0 || status & KB2512_ST_H_UNLOCKED)
			holds = KB2512_HOLD_B_PLUS;
		break;
	case RASTER_VERDICT_PENDING:
		break;
	case RASTER_VERDICT_SWITCHING:
		holds |= KB2512_HOLD_SUPPLIES;
		break;
	default:
		return KB2512_HOLD_STOP;
	}

	/* Where B+ cannot be lowered, only stopping spares the line stage. */
	return can_lower ? holds : KB2512_HOLD_STOP;
}
