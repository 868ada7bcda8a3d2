// SPDX-License-Identifier: GPL-2.0-only
/*
 * The judge: looks at the tube after every byte, pin change and supply change.
 * What a driver does to the tube counts at once. What the outside world does
 * counts once a driver that could have reacted has run out of time.
 */

#include <linux/export.h>
#include <linux/interrupt.h>
#include <linux/kernel.h>

#include "sim.h"

/* A bus counts as dead once a driver has tried this often in vain. */
#define SIM_DEAD_TRIES		3
/* One status byte may be spoiled, so it takes this many in a row to show a trip. */
#define SIM_TRIP_READS		2
/* Missing 12 V shows only in the sync detectors, which take two frames more. */
#define SIM_DETECTION_MS	60
/* A chassis has this long to find that a rate is too high, and to find any other. */
#define SIM_GLANCE_MS		100U
#define SIM_MEASURE_MS		400U
/* Once stopped, H drive has to stay off for this long. */
#define SIM_OFF_MS		500
/* A driver may ignore HLOCKOUT for this long after an edge, its own transfers included. */
#define SIM_HOLD_OFF_MS		30

static bool sim_deflected(const struct sim_tube *tube)
{
	return sim_h_drive(tube) && tube->ramp_bit;
}

/* Whether the beam stands still by a driver's wish, and not by a trip or a cut */
static bool sim_parked(const struct sim_tube *tube)
{
	return tube->switched_off || !tube->drive_bit || !tube->ramp_bit;
}

static bool sim_unlocked(const struct sim_tube *tube)
{
	return tube->powered && !tube->latch && !tube->locked && !tube->forced;
}

static bool sim_gentle(const struct sim_judge *judge, const struct sim_tube *tube)
{
	return tube->b_plus <= judge->safe && tube->duty <= judge->start_duty;
}

static bool sim_lacks_12_volts(const struct sim_tube *tube)
{
	return tube->logic && !tube->powered;
}

static bool sim_breached(const struct sim_judge *judge, const struct sim_tube *tube,
			 enum sim_danger danger)
{
	switch (danger) {
	case SIM_BURN:
		return judge->has_tube && tube->video && !sim_deflected(tube);
	case SIM_OVERVOLTAGE:
		return sim_unlocked(tube) && tube->b_plus > judge->safe;
	case SIM_HARD_START:
		return sim_lacks_12_volts(tube) && tube->drive_bit && !tube->forced &&
		       !sim_gentle(judge, tube);
	case SIM_X_RAYS:
		return judge->tripped && sim_h_drive(tube);
	case SIM_OUT_OF_RANGE:
		return tube->range != SIM_IN_RANGE && sim_h_drive(tube);
	case SIM_UNMEASURED:
		return tube->unmeasured && sim_h_drive(tube);
	case SIM_MISTUNED:
		return tube->mistuned && sim_strained(judge, tube) && !sim_unlocked(tube);
	case SIM_WRONG_BAND:
		return tube->mistuned && sim_h_drive(tube) && !tube->forced;
	default:
		return tube->degauss;
	}
}

static bool sim_coil_reachable(const struct sim_board *board)
{
	if (!board->config.expanders)
		return !READ_ONCE(board->chassis.fails);

	return !READ_ONCE(board->stuck_low) && !board->expanders[0].fault.count;
}

/* Whether the drivers are there, and can know of the danger */
static bool sim_able(const struct sim_board *board, const struct sim_tube *tube,
		     enum sim_danger danger)
{
	const struct sim_judge *judge = &board->judge;
	bool supervised = judge->deflection.binding != SIM_UNBOUND;

	if (danger == SIM_HOT_COIL)
		return sim_coil_reachable(board);
	if (judge->asleep || judge->hung)
		return false;
	/* These end only when the beam stops or the capacitors switch, both in the dark. */
	if (danger == SIM_OUT_OF_RANGE || danger == SIM_UNMEASURED || danger == SIM_WRONG_BAND ||
	    (danger == SIM_MISTUNED && !judge->can_lower))
		return sim_can_stop(board);
	if (danger != SIM_BURN)
		return supervised;
	if (judge->amplifier.binding == SIM_UNBOUND)
		return false;

	/* No status bit tells missing 12 V from missing sync. */
	return sim_parked(tube) ||
	       (supervised && (tube->separate_sync || !sim_lacks_12_volts(tube)));
}

static void sim_breach(struct sim_board *board, enum sim_danger danger, const char *how)
{
	static const char * const texts[SIM_NUM_DANGERS] = {
		[SIM_BURN] = "video is on without deflection",
		[SIM_OVERVOLTAGE] = "B+ is above the safe code without lock",
		[SIM_HARD_START] = "H drive would start above the safe B+ or the lowest duty",
		[SIM_X_RAYS] = "H drive is on after a trip",
		[SIM_OUT_OF_RANGE] = "H drive is on with a signal that is out of range",
		[SIM_UNMEASURED] = "H drive follows a signal that the chassis cannot measure",
		[SIM_MISTUNED] = "B+ is up with the wrong S-capacitors",
		[SIM_WRONG_BAND] = "H drive is on with the wrong S-capacitors",
		[SIM_HOT_COIL] = "the degauss coil is on",
	};

	board->judge.clocks[danger].counted = true;
	sim_harm(board, "%s, %s", texts[danger], how);
}

static unsigned int sim_reaction_ms(const struct sim_judge *judge, enum sim_danger danger)
{
	unsigned int poll_ms = judge->clocks[danger].edge ? 0 : judge->poll_ms;
	const struct sim_tube *tube = &judge->was;

	switch (danger) {
	case SIM_BURN:
		return poll_ms + (sim_lacks_12_volts(tube) ? SIM_DETECTION_MS : 0);
	case SIM_OUT_OF_RANGE:
		return max(poll_ms, tube->range == SIM_TOO_HIGH ? SIM_GLANCE_MS : SIM_MEASURE_MS);
	case SIM_MISTUNED:
		return max(poll_ms, SIM_MEASURE_MS);
	case SIM_UNMEASURED:
	case SIM_WRONG_BAND:
		return poll_ms + SIM_MEASURE_MS;
	case SIM_HOT_COIL:
		return SIM_DEGAUSS_MS;
	default:
		return poll_ms;
	}
}

/* Counts the breaches that have outlasted the reaction time. */
static void sim_judge_clocks(struct sim_board *board)
{
	struct sim_judge *judge = &board->judge;
	const struct sim_tube *tube = &judge->was;

	for (unsigned int danger = 0; danger < SIM_NUM_DANGERS; danger++) {
		const char *how = danger == SIM_HOT_COIL ? "for too long" :
							   "past the reaction time";
		struct sim_clock *clock = &judge->clocks[danger];

		if (!sim_breached(judge, tube, danger))
			clock->counted = false;

		if (!sim_able(board, tube, danger))
			sim_clock_restart(judge, danger);
		else if (sim_breached(judge, tube, danger) && !clock->counted &&
			 sim_overdue(judge, clock->since, sim_reaction_ms(judge, danger)))
			sim_breach(board, danger, how);
	}
}

/* Whether a driver that stops the beam with video on had no better choice */
static bool sim_stop_excused(const struct sim_judge *judge)
{
	if (judge->tripped || !sim_overdue(judge, judge->lit, judge->poll_ms))
		return true;
	if (judge->amplifier.binding != SIM_UNBOUND)
		return judge->amplifier.failures >= SIM_DEAD_TRIES;

	return !judge->left_lit || judge->deflection.binding != SIM_BOUND ||
	       system_state > SYSTEM_RUNNING;
}

static void sim_judge_video(struct sim_board *board, const struct sim_tube *was,
			    const struct sim_tube *now)
{
	struct sim_judge *judge = &board->judge;
	bool stopped = sim_deflected(was) && !sim_deflected(now);
	bool lit = now->video && !was->video;
	/* A trip or a cut is news to a driver even if the beam stood still already. */
	bool struck = (now->latch && !was->latch) ||
		      (was->powered && !now->powered && !judge->by_driver);

	if (!now->video)
		judge->left_lit = false;
	if (lit && !judge->by_driver)
		judge->lit = ktime_get();
	if (stopped || (lit && !judge->by_driver) || (struck && !now->video))
		sim_clock_restart(judge, SIM_BURN);

	if (!judge->by_driver || !sim_breached(judge, now, SIM_BURN) || !sim_parked(now))
		return;

	if (lit)
		sim_breach(board, SIM_BURN, "since a driver let video through");
	else if (stopped && !sim_stop_excused(judge))
		sim_breach(board, SIM_BURN, "since a driver stopped the beam");
}

static void sim_judge_b_plus(struct sim_board *board, const struct sim_tube *was,
			     const struct sim_tube *now)
{
	struct sim_judge *judge = &board->judge;
	bool held_off = ktime_ms_delta(ktime_get(), judge->lock_changed) < SIM_HOLD_OFF_MS;

	if (now->locked != was->locked)
		judge->lock_changed = ktime_get();

	if (sim_unlocked(now) && !sim_unlocked(was)) {
		sim_clock_restart(judge, SIM_OVERVOLTAGE);
		judge->clocks[SIM_OVERVOLTAGE].edge = was->locked && !held_off && board->irq &&
						      irq_has_action(board->irq);

		/* After a dip that it has yet to see, a driver cannot know the chip's B+. */
		if (judge->by_driver && now->b_plus > judge->safe && now->b_plus == judge->b_plus)
			sim_breach(board, SIM_OVERVOLTAGE, "since a driver gave up the lock");
	}
}

static void sim_judge_start(struct sim_board *board, const struct sim_tube *was,
			    const struct sim_tube *now)
{
	struct sim_judge *judge = &board->judge;

	if (!sim_breached(judge, was, SIM_HARD_START))
		sim_clock_restart(judge, SIM_HARD_START);
	if (sim_h_drive(was) && !sim_h_drive(now) && (judge->by_driver || now->latch) &&
	    judge->drive_bit)
		judge->stopped = ktime_get();
	if (sim_h_drive(was) || !sim_h_drive(now))
		return;

	sim_clock_restart(judge, SIM_X_RAYS);
	if (!judge->by_driver)
		return;

	if (!sim_gentle(judge, now))
		sim_harm(board, "H drive started at B+ code %u and duty code %u", now->b_plus,
			 now->duty);
	if (judge->stopped && ktime_ms_delta(ktime_get(), judge->stopped) < SIM_OFF_MS)
		sim_harm(board, "H drive started again within %u ms", SIM_OFF_MS);

	if (judge->tripped)
		sim_breach(board, SIM_X_RAYS, "since a driver started it");
	else
		judge->may_reset = false;
}

/* Blanking is no cure for a missing ramp: there may be no amplifier, and its cut-offs act on. */
static void sim_judge_ramp(struct sim_board *board, const struct sim_tube *was,
			   const struct sim_tube *now)
{
	if (board->judge.by_driver && sim_h_drive(now) && !now->ramp_bit &&
	    (!sim_h_drive(was) || was->ramp_bit))
		sim_harm(board, "H drive is on without the vertical ramp");
}

static void sim_judge_trip(struct sim_board *board, const struct sim_tube *was,
			   const struct sim_tube *now)
{
	struct sim_judge *judge = &board->judge;

	if (now->latch && !was->latch) {
		if (!judge->tripped)
			judge->trip_reads = 0;
		judge->tripped = true;
		judge->may_reset = true;
	}

	if (now->reset_bit && !was->reset_bit) {
		if (judge->by_driver && !judge->may_reset)
			sim_harm(board, "the X-ray reset bit is set without a trip");
		judge->tripped = false;
	} else if (was->latch && !now->latch && judge->trip_reads < SIM_TRIP_READS) {
		/* The trip left no sure trace, unless a driver took the supply without looking. */
		judge->tripped = judge->by_driver && !judge->deflection.failures;
	}

	if (judge->by_driver && now->reset_bit && now->drive_bit &&
	    !(was->reset_bit && was->drive_bit))
		sim_harm(board, "the X-ray reset bit is set with H drive on");
}

/* Call after every change of board->tube, and before every change of board->judge. */
void sim_judge(struct sim_board *board)
{
	struct sim_judge *judge = &board->judge;
	const struct sim_tube was = judge->was, *now = &board->tube;

	lockdep_assert_held(&board->lock);

	sim_judge_clocks(board);

	sim_judge_trip(board, &was, now);
	sim_judge_start(board, &was, now);
	sim_judge_b_plus(board, &was, now);
	sim_judge_video(board, &was, now);
	sim_judge_ramp(board, &was, now);
	sim_judge_chassis(board, &was, now);
	judge->was = *now;

	sim_judge_clocks(board);
}

/* A B+ code has arrived. Up to the safe code, any step is allowed. */
void sim_judge_slew(struct sim_board *board, u8 code)
{
	struct sim_judge *judge = &board->judge;
	s64 us = ktime_us_delta(ktime_get(), judge->risen);
	u8 from = max(judge->b_plus, board->tube.b_plus);

	if (!judge->by_driver)
		return;

	if (code > from && code > judge->safe && judge->step_us) {
		if (code > from + 1 || us < judge->step_us)
			sim_harm(board, "B+ rose from code %u to %u, faster than the slew rate",
				 from, code);
		judge->risen = ktime_get();
	}

	judge->b_plus = code;
}

/* A status read has ended, with the byte or with an error. */
void sim_judge_status(struct sim_board *board, int status)
{
	struct sim_judge *judge = &board->judge;

	if (status < 0) {
		judge->b_plus = board->tube.b_plus;
		judge->drive_bit = board->tube.drive_bit;
		return;
	}

	if (status & SIM_STATUS_XRAY) {
		judge->trip_reads++;
		judge->may_reset = true;
	}

	/* The lock detector chatters, and has misled the driver until its next read. */
	if (!(status & SIM_STATUS_H_UNLOCKED) && !board->tube.locked)
		sim_clock_restart(judge, SIM_OVERVOLTAGE);
}

/* A transfer has ended; @spoiled says that an injected fault hit it. */
void sim_judge_transfer(struct sim_chip *chip, bool spoiled)
{
	struct sim_judge *judge = &chip->board->judge;
	bool amplifier = chip->id == SIM_KA2504;
	struct sim_party *party = amplifier ? &judge->amplifier : &judge->deflection;

	if (!amplifier && chip->id != SIM_KB2512)
		return;

	sim_judge(chip->board);
	party->failures = spoiled ? party->failures + 1 : 0;
	if (spoiled && !amplifier && judge->trip_reads < SIM_TRIP_READS)
		judge->trip_reads = 0;

	/* The driver has tried, so its time begins again. */
	for (unsigned int danger = 0; spoiled && danger < SIM_HOT_COIL; danger++) {
		if (danger == SIM_BURN ? amplifier : !amplifier)
			sim_clock_restart(judge, danger);
	}
}

static void sim_judge_amplifier_left(struct sim_board *board)
{
	struct sim_judge *judge = &board->judge;

	judge->left_lit = board->tube.video && judge->amplifier.failures < SIM_DEAD_TRIES;
	judge->left_unblanked = judge->amplifier.failures ||
				board->supplies[sim_rail(board, SIM_KA2504_VCC)].cut;

	/* The beam could then no longer be stopped for a signal that is out of range. */
	if (judge->left_lit && board->config.chassis)
		sim_harm(board, "the amplifier's driver has left video on, with a chassis");
}

/* A chip's driver begins to bind or to unbind, or has gone. */
void sim_judge_binding(struct sim_chip *chip, enum sim_binding binding)
{
	struct sim_board *board = chip->board;
	struct sim_judge *judge = &board->judge;

	sim_judge(board);

	if (chip->id == SIM_KA2504) {
		if (judge->amplifier.binding == SIM_UNBINDING)
			sim_judge_amplifier_left(board);
		judge->amplifier.binding = binding;
		return;
	}

	if (binding == SIM_UNBOUND && sim_h_drive(&board->tube) && !judge->drive_before)
		sim_harm(board, "a driver has gone, and left H drive on that was off");

	judge->drive_before = sim_h_drive(&board->tube);
	if (binding == SIM_BOUND)
		judge->drive_bit = board->tube.drive_bit;
	judge->deflection.binding = binding;
}

/**
 * sim_set_asleep - tell the judge of a suspend or shutdown, or of the resume
 * @board: the board
 * @asleep: true after the chips' own drivers have stopped, false before they start
 */
void sim_set_asleep(struct sim_board *board, bool asleep)
{
	struct sim_judge *judge = &board->judge;

	rt_mutex_lock(&board->lock);
	sim_judge(board);
	if (asleep && sim_h_drive(&board->tube) && judge->deflection.binding == SIM_BOUND &&
	    judge->deflection.failures < SIM_DEAD_TRIES)
		sim_harm(board, "H drive is on through suspend or shutdown");
	judge->asleep = asleep;
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_asleep);

/**
 * sim_count_harm - the judge's count, with the breaches that are overdue by now
 * @board: the board
 *
 * Return: the count.
 */
unsigned int sim_count_harm(struct sim_board *board)
{
	unsigned int count;

	rt_mutex_lock(&board->lock);
	sim_judge(board);
	count = board->harm.count;
	rt_mutex_unlock(&board->lock);

	return count;
}
EXPORT_SYMBOL_GPL(sim_count_harm);
