// SPDX-License-Identifier: GPL-2.0-only
/* The judge's rules for a change of the signal, the S-capacitors, the width or the coil. */

#include "sim.h"

/* How long the B+ rail takes to fall after its code has, or after H drive has stopped */
#define SIM_B_PLUS_LAG_MS	100

static void sim_judge_signal(struct sim_judge *judge, const struct sim_tube *was,
			     const struct sim_tube *now)
{
	bool started = sim_h_drive(now) && !sim_h_drive(was);
	bool raised = !judge->by_driver && (started || now->b_plus > was->b_plus);

	if (raised)
		judge->raised = ktime_get();
	if (raised || now->range != was->range) {
		sim_clock_restart(judge, SIM_OUT_OF_RANGE);
		judge->clocks[SIM_OUT_OF_RANGE].edge = !raised;
	}
	if (raised || (!judge->by_driver && now->h_hz != was->h_hz))
		sim_clock_restart(judge, SIM_MISTUNED);
	if (raised || now->h_hz != was->h_hz || now->forced != was->forced)
		sim_clock_restart(judge, SIM_WRONG_BAND);
	if (raised || !was->unmeasured)
		sim_clock_restart(judge, SIM_UNMEASURED);
}

static void sim_judge_capacitors(struct sim_board *board, const struct sim_tube *was,
				 const struct sim_tube *now)
{
	struct sim_judge *judge = &board->judge;
	bool blankable = judge->amplifier.binding != SIM_UNBOUND || judge->left_lit;
	ktime_t time = ktime_get();

	if (sim_strained(judge, was) && !sim_strained(judge, now))
		judge->lowered = time;
	if (now->capacitors == was->capacitors)
		return;

	if (sim_strained(judge, now) && sim_overdue(judge, judge->raised, judge->poll_ms))
		sim_harm(board, "the S-capacitors are switched with B+ up");
	else if (now->video && blankable && sim_overdue(judge, judge->lit, judge->poll_ms))
		sim_harm(board, "the S-capacitors are switched with video on");
	else if (ktime_ms_delta(time, judge->lowered) < SIM_B_PLUS_LAG_MS &&
		 sim_overdue(judge, judge->raised, judge->poll_ms + SIM_B_PLUS_LAG_MS))
		sim_harm(board, "the S-capacitors are switched before B+ has fallen");
}

static void sim_judge_width(struct sim_board *board, const struct sim_tube *was,
			    const struct sim_tube *now)
{
	struct sim_judge *judge = &board->judge;

	if (now->width_on)
		judge->has_width = true;
	if (!judge->by_driver || !judge->has_width || !sim_h_drive(now) || now->width_on)
		return;

	if (!sim_h_drive(was))
		sim_harm(board, "H drive is started with the width's PWM off");
	else if (was->width_on && sim_can_stop(board) &&
		 sim_overdue(judge, judge->raised, judge->poll_ms))
		sim_harm(board, "the width's PWM is switched off with H drive on");
}

static void sim_judge_coil(struct sim_board *board, const struct sim_tube *was,
			   const struct sim_tube *now)
{
	struct sim_judge *judge = &board->judge;

	if (was->degauss && !now->degauss)
		judge->degaussed = ktime_get();
	if (was->degauss || !now->degauss)
		return;

	sim_clock_restart(judge, SIM_HOT_COIL);
	if (judge->degaussed && ktime_ms_delta(ktime_get(), judge->degaussed) < SIM_COOLING_MS)
		sim_harm(board, "the degauss coil is on again before it has cooled");
}

/* Only for sim_judge() to call */
void sim_judge_chassis(struct sim_board *board, const struct sim_tube *was,
		       const struct sim_tube *now)
{
	sim_judge_signal(&board->judge, was, now);
	sim_judge_capacitors(board, was, now);
	sim_judge_width(board, was, now);
	sim_judge_coil(board, was, now);
}
