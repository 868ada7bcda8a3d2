// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides what the KB2512's status means and what to do about it. No I/O and no clock.
 * Documentation/supervision.rst has the diagram.
 */

#include "kb2512-policy.h"

/* Returns @status with an axis marked as unlocked if the detectors have seen no sync for it. */
u8 kb2512_check_locks(u8 status)
{
	if (!(status & KB2512_ST_H_SEEN))
		status |= KB2512_ST_H_UNLOCKED;
	if (!(status & (KB2512_ST_V_SEEN | KB2512_ST_V_EXTRACTED)))
		status |= KB2512_ST_V_UNLOCKED;

	return status;
}

/*
 * Returns the kind of sync that the detection bits of @status show.
 *
 * The data sheet's table of sync priorities has no row for vertical sync on both inputs. Either
 * source would lock; this picks separate sync, as the chip does at power-on.
 */
enum kb2512_sync kb2512_decode_sync(u8 status)
{
	if (!(status & KB2512_ST_H_SEEN))
		return status & KB2512_ST_DETECTION ? KB2512_SYNC_V_ONLY : KB2512_SYNC_NONE;
	if (status & KB2512_ST_V_SEEN)
		return KB2512_SYNC_SEPARATE;

	return status & KB2512_ST_V_EXTRACTED ? KB2512_SYNC_COMPOSITE : KB2512_SYNC_H_ONLY;
}

/*
 * Returns whether sync is missing and the user wants standby for that. Vertical sync counts
 * once it is detected, because vertical lock may need the ramp, which standby stops.
 */
static bool kb2512_wants_standby(const struct kb2512_policy_input *in)
{
	bool sync = !(in->status & KB2512_ST_H_UNLOCKED) &&
		    in->status & (KB2512_ST_V_SEEN | KB2512_ST_V_EXTRACTED);

	return in->action == KB2512_LOSS_STANDBY && !in->forced && !sync;
}

/* Returns whether the picture needs a lock that is missing. The chip must have answered. */
bool kb2512_lacks_lock(const struct kb2512_policy_input *in)
{
	return in->status & KB2512_ST_UNLOCKED && !in->forced && in->action != KB2512_LOSS_IGNORE;
}

/* Returns the state that follows @state, which may be the same one. */
enum kb2512_state kb2512_next_state(enum kb2512_state state, const struct kb2512_policy_input *in)
{
	bool answered = in->status >= 0;

	if (answered && in->status & KB2512_ST_XRAY)
		return KB2512_TRIPPED;

	/* Only a reset ends a trip. A clear X-ray bit may just mean that a supply was lost. */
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

	/* Wait until this state has been written, so that no step towards a picture is skipped. */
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

/*
 * Returns the KB2512_HOLD_ flags for @state. @status is the last status byte or an error.
 * @forced says that the frequency is forced, so that no lock is needed.
 */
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

/*
 * Returns the KB2512_HOLD_ flags that the chassis's verdict adds to those of the state. @status
 * and @forced are as for kb2512_state_holds(). @can_lower says that the board gives a safe B+
 * code below its normal one.
 */
unsigned int kb2512_verdict_holds(enum raster_verdict verdict, int status, bool forced,
				  bool can_lower)
{
	unsigned int holds = KB2512_HOLD_BLANK | KB2512_HOLD_B_PLUS;

	switch (verdict) {
	case RASTER_VERDICT_NO_CHASSIS:
	case RASTER_VERDICT_NO_INPUTS:
		return 0;
	case RASTER_VERDICT_ACCEPTED:
		/* A forced frequency is not the rate that the chassis measured, so B+ stays low. */
		if (!forced)
			return 0;
		holds = KB2512_HOLD_B_PLUS;
		break;
	case RASTER_VERDICT_SIGNAL_LOST:
		/*
		 * Leave blanking to sync_loss_action, until H lock shows that a new signal has
		 * come.
		 */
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

	/* If B+ cannot be lowered, only stopping H drive protects the line stage. */
	return can_lower ? holds : KB2512_HOLD_STOP;
}
