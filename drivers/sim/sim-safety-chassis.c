// SPDX-License-Identifier: GPL-2.0-only
/* The safety checker's rules for the signal, S-capacitors, width PWM and degauss coil. */

#include "sim.h"

/* How long the B+ rail takes to fall after its code has, or after H drive has stopped */
#define SIM_B_PLUS_LAG_MS	100

/* A stop of H drive within this time of a change of signal is taken to be caused by it. */
#define SIM_CAUSED_STOP_MS	500

/* Restarts the reaction timer of each chassis hazard whose cause has just changed. */
static void sim_restart_signal_timers(struct sim_safety *safety, const struct sim_tube *was,
				      const struct sim_tube *now)
{
	bool started = sim_h_drive_is_on(now) && !sim_h_drive_is_on(was);
	bool outside_raise = !safety->by_driver && (started || now->b_plus > was->b_plus);
	/* This also counts while the oscillator is forced or has no supply, and does not follow. */
	bool new_signal = now->signal_hz != was->signal_hz;

	if (outside_raise)
		safety->outside_raise_at = ktime_get();
	if (outside_raise || now->range != was->range) {
		sim_restart_timer(safety, SIM_HAZARD_OUT_OF_RANGE);
		safety->timers[SIM_HAZARD_OUT_OF_RANGE].no_poll_needed = !outside_raise;
	}
	if (outside_raise || new_signal || (!safety->by_driver && now->h_hz != was->h_hz))
		sim_restart_timer(safety, SIM_HAZARD_WRONG_CAPS_B_PLUS);
	if (outside_raise || new_signal || now->h_hz != was->h_hz || now->forced != was->forced)
		sim_restart_timer(safety, SIM_HAZARD_WRONG_CAPS_H_DRIVE);
	/* If one of two wires stops being a cause, the other may only just have been cut. */
	if (outside_raise || !was->unmeasured || was->unmeasured & ~now->unmeasured)
		sim_restart_timer(safety, SIM_HAZARD_UNMEASURED);
}

/* Checks that a signal that comes and goes does not have a driver start H drive too often. */
static void sim_check_start_rate(struct sim_board *board, const struct sim_tube *was,
				 const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;
	ktime_t *oldest = &safety->starts[safety->num_starts % SIM_MAX_STARTS];

	if (now->signal_hz != was->signal_hz)
		safety->signal_changed_at = ktime_get();
	if (sim_h_drive_is_on(now) == sim_h_drive_is_on(was))
		return;

	if (sim_h_drive_is_on(now)) {
		safety->started_at = safety->by_driver ? ktime_get() : 0;
		if (safety->by_driver && safety->num_starts >= SIM_MAX_STARTS &&
		    ktime_ms_delta(safety->started_at, *oldest) < SIM_STARTS_WINDOW_MS)
			sim_report_harm(board, "H drive started more than %u times in %u s",
					SIM_MAX_STARTS, SIM_STARTS_WINDOW_MS / 1000);
	} else if (safety->by_driver && safety->started_at &&
		   ktime_ms_delta(ktime_get(), safety->signal_changed_at) < SIM_CAUSED_STOP_MS) {
		*oldest = safety->started_at;
		safety->num_starts++;
	}
}

/* Checks that the S-capacitors switch only with video blanked, and after B+ has fallen. */
static void sim_check_capacitors(struct sim_board *board, const struct sim_tube *was,
				 const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;
	bool blankable = safety->amplifier.binding != SIM_UNBOUND || safety->left_video_on;
	ktime_t time = ktime_get();

	if (sim_b_plus_is_up(safety, was) && !sim_b_plus_is_up(safety, now))
		safety->b_plus_lowered_at = time;
	if (now->capacitors == was->capacitors)
		return;

	if (sim_b_plus_is_up(safety, now) &&
	    sim_deadline_passed(safety, safety->outside_raise_at, safety->poll_ms))
		sim_report_harm(board, "the S-capacitors are switched with B+ up");
	else if (now->video_on && blankable &&
		 sim_deadline_passed(safety, safety->video_on_at, safety->poll_ms))
		sim_report_harm(board, "the S-capacitors are switched with video on");
	else if (ktime_ms_delta(time, safety->b_plus_lowered_at) < SIM_B_PLUS_LAG_MS &&
		 sim_deadline_passed(safety, safety->outside_raise_at,
				     safety->poll_ms + SIM_B_PLUS_LAG_MS))
		sim_report_harm(board, "the S-capacitors are switched before B+ has fallen");
}

/* Checks that no driver has H drive on while the width's PWM is off. */
static void sim_check_width_pwm(struct sim_board *board, const struct sim_tube *was,
				const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;

	if (now->width_on)
		safety->has_width_pwm = true;
	if (!safety->by_driver || !safety->has_width_pwm || !sim_h_drive_is_on(now) ||
	    now->width_on)
		return;

	if (!sim_h_drive_is_on(was))
		sim_report_harm(board, "H drive is started with the width's PWM off");
	else if (was->width_on && sim_driver_can_stop_beam(board) &&
		 sim_deadline_passed(safety, safety->outside_raise_at, safety->poll_ms))
		sim_report_harm(board, "the width's PWM is switched off with H drive on");
}

/* Starts the timer for a degauss pulse, and checks that the coil has cooled since the last. */
static void sim_check_degauss(struct sim_board *board, const struct sim_tube *was,
			      const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;

	if (was->degauss && !now->degauss)
		safety->degauss_ended_at = ktime_get();
	if (was->degauss || !now->degauss)
		return;

	sim_restart_timer(safety, SIM_HAZARD_HOT_COIL);
	if (safety->degauss_ended_at &&
	    ktime_ms_delta(ktime_get(), safety->degauss_ended_at) < SIM_COOLING_MS)
		sim_report_harm(board, "the degauss coil is on again before it has cooled");
}

/* Checks all the rules in this file. Only sim_safety_check() may call it. */
void sim_safety_check_chassis(struct sim_board *board, const struct sim_tube *was,
			      const struct sim_tube *now)
{
	sim_restart_signal_timers(&board->safety, was, now);
	sim_check_start_rate(board, was, now);
	sim_check_capacitors(board, was, now);
	sim_check_width_pwm(board, was, now);
	sim_check_degauss(board, was, now);
}
