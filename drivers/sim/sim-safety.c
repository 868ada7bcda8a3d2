// SPDX-License-Identifier: GPL-2.0-only
/*
 * The safety checker. It checks the state of the tube after every byte, pin change and supply
 * change. A harmful state that a driver causes counts as harm at once. One that an outside event
 * causes counts only when a driver that could have reacted has run out of time.
 */

#include <linux/export.h>
#include <linux/interrupt.h>
#include <linux/kernel.h>

#include "sim.h"

/* A bus counts as dead once this many transfers in a row have failed. */
#define SIM_DEAD_BUS_FAILURES	3
/* A single status byte may be corrupt, so a trip is certain only after this many reads. */
#define SIM_TRIP_READS		2
/* Missing 12 V shows only in the sync detectors, which take two frames more. */
#define SIM_DETECTION_MS	60
/* The chassis driver's time to detect a rate that is too high, and to measure any other rate */
#define SIM_QUICK_CHECK_MS	100U
#define SIM_MEASURE_MS		400U
/* Once stopped, H drive has to stay off for this long. */
#define SIM_MIN_OFF_MS		500
/* The drivers rewrite the two chips this often by default, since they cannot read them. */
#define SIM_REWRITE_MS		100
/* A driver may ignore HLOCKOUT for this long after an edge, its own transfers included. */
#define SIM_HOLD_OFF_MS		30

static bool sim_beam_is_deflected(const struct sim_tube *tube)
{
	return sim_h_drive_is_on(tube) && tube->ramp_bit;
}

/* Returns whether deflection is off because a driver switched it off, not by a trip or a cut. */
static bool sim_stopped_by_driver(const struct sim_tube *tube)
{
	return tube->switched_off || !tube->drive_bit || !tube->ramp_bit;
}

/* Returns whether the oscillator should follow the signal, but has no lock. */
static bool sim_lacks_h_lock(const struct sim_tube *tube)
{
	return tube->powered && !tube->xray_latch && !tube->h_locked && !tube->forced;
}

/* Returns whether B+ and the duty are low enough for H drive to start. */
static bool sim_at_soft_start_values(const struct sim_safety *safety, const struct sim_tube *tube)
{
	return tube->b_plus <= safety->safe_b_plus && tube->duty <= safety->start_duty;
}

static bool sim_lacks_12_volts(const struct sim_tube *tube)
{
	return tube->has_5v && !tube->powered;
}

/* Returns whether the KB2512 is without a driver that is running and reaches it. */
static bool sim_lacks_supervision(const struct sim_safety *safety)
{
	return safety->deflection.binding == SIM_UNBOUND || safety->suspended || safety->bus_hung ||
	       safety->deflection.failures >= SIM_DEAD_BUS_FAILURES;
}

static bool sim_hazard_present(const struct sim_safety *safety, const struct sim_tube *tube,
			       enum sim_hazard hazard)
{
	switch (hazard) {
	case SIM_HAZARD_BURN:
		return safety->has_deflection && tube->video_on && !sim_beam_is_deflected(tube);
	case SIM_HAZARD_OVERVOLTAGE:
		return sim_lacks_h_lock(tube) && tube->b_plus > safety->safe_b_plus;
	case SIM_HAZARD_HARD_START:
		/* Only a driver can open the gate, and that start is judged by itself. */
		return sim_lacks_12_volts(tube) && !tube->gate_closed && tube->drive_bit &&
		       !tube->forced && !sim_at_soft_start_values(safety, tube);
	case SIM_HAZARD_X_RAYS:
		return safety->tripped && sim_h_drive_is_on(tube);
	case SIM_HAZARD_OUT_OF_RANGE:
		return tube->range != SIM_IN_RANGE && sim_h_drive_is_on(tube);
	case SIM_HAZARD_UNMEASURED:
		return tube->unmeasured && sim_h_drive_is_on(tube);
	case SIM_HAZARD_WRONG_CAPS_B_PLUS:
		return tube->wrong_capacitors && sim_b_plus_is_up(safety, tube) &&
		       !sim_lacks_h_lock(tube);
	case SIM_HAZARD_WRONG_CAPS_H_DRIVE:
		return tube->wrong_capacitors && sim_h_drive_is_on(tube) && !tube->forced;
	case SIM_HAZARD_STRAY_B_PLUS:
		return tube->b_plus > safety->wrote_b_plus && sim_h_drive_is_on(tube);
	case SIM_HAZARD_NO_PROTECTION:
		return tube->reset_bit && sim_h_drive_is_on(tube);
	case SIM_HAZARD_UNBLANKED:
		return safety->wrote_blank && tube->video_on && sim_beam_is_deflected(tube);
	case SIM_HAZARD_UNSUPERVISED:
		return safety->switches_12v && sim_h_drive_is_on(tube) &&
		       safety->deflection.failures >= SIM_DEAD_BUS_FAILURES;
	case SIM_HAZARD_GATE_OPEN:
		return safety->has_gate && !tube->gate_closed &&
		       (sim_lacks_supervision(safety) || safety->tripped);
	default:
		return tube->degauss;
	}
}

/* Returns whether a driver's write to the degauss pin would arrive. */
static bool sim_coil_is_reachable(const struct sim_board *board)
{
	if (!board->config.expanders)
		return !READ_ONCE(board->chassis.fails);

	return !READ_ONCE(board->stuck_low) && !board->expanders[0].fault.count;
}

/* Returns whether the chassis's sync input has been enabled for long enough to measure. */
static bool sim_signal_is_measured(const struct sim_board *board)
{
	ktime_t since = READ_ONCE(board->chassis.h.enabled_at);

	return since && ktime_after(ktime_get(), ktime_add_ms(since, SIM_MEASURE_MS));
}

/* Returns whether the drivers are bound, can detect @hazard, and have a way to end it. */
static bool sim_drivers_can_react(const struct sim_board *board, const struct sim_tube *tube,
				  enum sim_hazard hazard)
{
	const struct sim_safety *safety = &board->safety;
	bool supervised = safety->deflection.binding != SIM_UNBOUND;

	/* The gate closes without a driver. */
	if (hazard == SIM_HAZARD_GATE_OPEN)
		return true;
	if (hazard == SIM_HAZARD_HOT_COIL)
		return sim_coil_is_reachable(board);
	if (safety->suspended || safety->bus_hung)
		return false;
	if (hazard == SIM_HAZARD_UNBLANKED)
		return safety->amplifier.binding != SIM_UNBOUND;
	/* A signal that may destroy the line stage has to stop it, blanked or not. */
	if ((hazard == SIM_HAZARD_OUT_OF_RANGE || hazard == SIM_HAZARD_UNMEASURED) && supervised &&
	    !safety->deflection.failures && sim_signal_is_measured(board))
		return true;
	/*
	 * These hazards end only when the beam stops or the S-capacitors switch, and both need
	 * video blanked first.
	 */
	if (hazard == SIM_HAZARD_OUT_OF_RANGE || hazard == SIM_HAZARD_UNMEASURED ||
	    hazard == SIM_HAZARD_WRONG_CAPS_H_DRIVE ||
	    (hazard == SIM_HAZARD_WRONG_CAPS_B_PLUS && !safety->can_lower_b_plus))
		return sim_driver_can_stop_beam(board);
	if (hazard != SIM_HAZARD_BURN)
		return supervised;
	if (safety->amplifier.binding == SIM_UNBOUND)
		return false;

	/*
	 * Only the KB2512's driver can repair a stray write to that chip. No status bit tells
	 * missing 12 V from missing sync.
	 */
	return (sim_stopped_by_driver(tube) && !safety->stray_stop) ||
	       (supervised && (tube->separate_sync || !sim_lacks_12_volts(tube)));
}

/* Counts @hazard as harm. @how is the end of the message, and says why it counts. */
static void sim_report_hazard(struct sim_board *board, enum sim_hazard hazard, const char *how)
{
	static const char * const texts[SIM_NUM_HAZARDS] = {
		[SIM_HAZARD_BURN] = "video is on without deflection",
		[SIM_HAZARD_OVERVOLTAGE] = "B+ is above the safe code without lock",
		[SIM_HAZARD_HARD_START] =
			"H drive would start above the safe B+ or the lowest duty",
		[SIM_HAZARD_X_RAYS] = "H drive is on after a trip",
		[SIM_HAZARD_OUT_OF_RANGE] = "H drive is on with a signal that is out of range",
		[SIM_HAZARD_UNMEASURED] =
			"H drive follows a signal that the chassis cannot measure",
		[SIM_HAZARD_WRONG_CAPS_B_PLUS] = "B+ is up with the wrong S-capacitors",
		[SIM_HAZARD_WRONG_CAPS_H_DRIVE] = "H drive is on with the wrong S-capacitors",
		[SIM_HAZARD_STRAY_B_PLUS] = "B+ is above the code that was written",
		[SIM_HAZARD_NO_PROTECTION] = "H drive is on without X-ray protection",
		[SIM_HAZARD_UNBLANKED] = "video is on that was written blanked",
		[SIM_HAZARD_UNSUPERVISED] = "the 12 V is on with a dead bus",
		[SIM_HAZARD_GATE_OPEN] = "the gate is open",
		[SIM_HAZARD_HOT_COIL] = "the degauss coil is on",
	};

	board->safety.timers[hazard].counted = true;
	sim_report_harm(board, "%s, %s", texts[hazard], how);
}

/* Returns how long the drivers may take to end @hazard, without the slack. */
static unsigned int sim_reaction_ms(const struct sim_safety *safety, enum sim_hazard hazard)
{
	unsigned int poll_ms = safety->timers[hazard].no_poll_needed ? 0 : safety->poll_ms;
	const struct sim_tube *tube = &safety->last_tube;

	switch (hazard) {
	case SIM_HAZARD_BURN:
		return poll_ms + (sim_lacks_12_volts(tube) ? SIM_DETECTION_MS : 0);
	case SIM_HAZARD_OUT_OF_RANGE:
		return max(poll_ms,
			   tube->range == SIM_TOO_HIGH ? SIM_QUICK_CHECK_MS : SIM_MEASURE_MS);
	case SIM_HAZARD_WRONG_CAPS_B_PLUS:
		return max(poll_ms, SIM_MEASURE_MS);
	case SIM_HAZARD_UNMEASURED:
	case SIM_HAZARD_WRONG_CAPS_H_DRIVE:
		return poll_ms + SIM_MEASURE_MS;
	case SIM_HAZARD_STRAY_B_PLUS:
	case SIM_HAZARD_NO_PROTECTION:
	case SIM_HAZARD_UNBLANKED:
		return SIM_REWRITE_MS;
	case SIM_HAZARD_UNSUPERVISED:
		return poll_ms + SIM_REWRITE_MS;
	case SIM_HAZARD_GATE_OPEN:
		return poll_ms + SIM_GATE_MS;
	case SIM_HAZARD_HOT_COIL:
		return SIM_DEGAUSS_MS;
	default:
		return poll_ms;
	}
}

/* Returns whether the time for @hazard counts from when it arose, whatever the cause was. */
static bool sim_is_timed_from_its_start(enum sim_hazard hazard)
{
	return hazard >= SIM_HAZARD_STRAY_B_PLUS && hazard <= SIM_HAZARD_GATE_OPEN;
}

/* Counts as harm each hazard that has lasted longer than the drivers' reaction time. */
static void sim_check_deadlines(struct sim_board *board)
{
	struct sim_safety *safety = &board->safety;
	const struct sim_tube *tube = &safety->last_tube;

	for (unsigned int hazard = 0; hazard < SIM_NUM_HAZARDS; hazard++) {
		const char *how = hazard == SIM_HAZARD_HOT_COIL ? "for too long" :
								  "past the reaction time";
		struct sim_reaction_timer *timer = &safety->timers[hazard];
		bool present = sim_hazard_present(safety, tube, hazard);
		bool arose = present && !timer->present && sim_is_timed_from_its_start(hazard);

		timer->present = present;
		if (!present)
			timer->counted = false;

		if (arose || !sim_drivers_can_react(board, tube, hazard))
			sim_restart_timer(safety, hazard);
		else if (present && !timer->counted &&
			 sim_deadline_passed(safety, timer->since, sim_reaction_ms(safety, hazard)))
			sim_report_hazard(board, hazard, how);
	}
}

/*
 * Returns whether a driver that stops the beam with video on had no better choice. That is so
 * after an X-ray trip, if video came on too recently for a driver to know, or if the amplifier's
 * bus is dead. A refused signal or a silent KB2512 cannot wait for three transfers that each hang
 * for a second, so then one is enough. Without an amplifier driver it is always so, unless that
 * driver left video on and the KB2512's driver is in normal operation.
 */
static bool sim_stop_is_excused(const struct sim_safety *safety)
{
	bool urgent = safety->last_tube.range != SIM_IN_RANGE || safety->last_tube.unmeasured ||
		      safety->deflection.failures;

	if (safety->tripped || !sim_deadline_passed(safety, safety->video_on_at, safety->poll_ms))
		return true;
	if (safety->amplifier.binding != SIM_UNBOUND)
		return safety->amplifier.failures >= SIM_DEAD_BUS_FAILURES ||
		       (urgent && safety->amplifier.hung);

	return !safety->left_video_on || safety->deflection.binding != SIM_BOUND ||
	       system_state > SYSTEM_RUNNING;
}

/* Checks that no driver lets video through without deflection. */
static void sim_check_video(struct sim_board *board, const struct sim_tube *was,
			    const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;
	bool stopped = sim_beam_is_deflected(was) && !sim_beam_is_deflected(now);
	bool turned_on = now->video_on && !was->video_on;
	/* The amplifier powers up with video on, also when it is the gate that powers it. */
	bool powered_up = turned_on && (!safety->by_driver || was->gate_closed);
	/* That the 12 V fails to come shows only once it has been switched on. */
	bool switched_on = was->switched_off && !now->switched_off;
	/*
	 * A trip or a supply cut restarts the timer, even if the beam had already stopped. With
	 * video on that holds only after a stray stop, which the rewrite can then no longer repair.
	 */
	bool tripped_or_cut = (now->xray_latch && !was->xray_latch) ||
			      (was->powered && !now->powered && !safety->by_driver);

	if (!now->video_on)
		safety->left_video_on = false;
	if (turned_on && !safety->by_driver)
		safety->video_on_at = ktime_get();
	if (stopped || powered_up || (switched_on && !now->video_on) ||
	    (tripped_or_cut && (!now->video_on || safety->stray_stop)))
		sim_restart_timer(safety, SIM_HAZARD_BURN);

	if (!safety->by_driver || !sim_hazard_present(safety, now, SIM_HAZARD_BURN) ||
	    !sim_stopped_by_driver(now))
		return;

	/* No driver can see a stray stop. Its timer runs on until the rewrite. */
	if (turned_on && !safety->stray_stop)
		sim_report_hazard(board, SIM_HAZARD_BURN, "since a driver let video through");
	else if (stopped && !sim_stop_is_excused(safety))
		sim_report_hazard(board, SIM_HAZARD_BURN, "since a driver stopped the beam");
}

/* Starts the timer when H lock is lost, and checks that no driver gives it up at high B+. */
static void sim_check_h_lock(struct sim_board *board, const struct sim_tube *was,
			     const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;
	bool in_hold_off = ktime_ms_delta(ktime_get(), safety->lock_changed_at) < SIM_HOLD_OFF_MS;

	if (now->h_locked != was->h_locked)
		safety->lock_changed_at = ktime_get();

	/* A stray write may raise B+ long after the lock was lost. */
	if (!safety->by_driver && was->b_plus <= safety->safe_b_plus &&
	    now->b_plus > safety->safe_b_plus)
		sim_restart_timer(safety, SIM_HAZARD_OVERVOLTAGE);

	if (sim_lacks_h_lock(now) && !sim_lacks_h_lock(was)) {
		sim_restart_timer(safety, SIM_HAZARD_OVERVOLTAGE);
		safety->timers[SIM_HAZARD_OVERVOLTAGE].no_poll_needed =
			was->h_locked && !in_hold_off && board->irq && irq_has_action(board->irq);

		/* A driver that has not yet seen a supply dip cannot know the chip's B+. */
		if (safety->by_driver && now->b_plus > safety->safe_b_plus &&
		    now->b_plus == safety->known_b_plus)
			sim_report_hazard(board, SIM_HAZARD_OVERVOLTAGE,
					  "since a driver gave up the lock");
	}
}

/* Checks that a driver starts H drive softly, not too soon after a stop, and not after a trip. */
static void sim_check_h_drive_start(struct sim_board *board, const struct sim_tube *was,
				    const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;

	if (!sim_hazard_present(safety, was, SIM_HAZARD_HARD_START))
		sim_restart_timer(safety, SIM_HAZARD_HARD_START);
	if (sim_h_drive_is_on(was) && !sim_h_drive_is_on(now) &&
	    (safety->by_driver || now->xray_latch || now->gate_closed) && safety->known_drive_bit)
		safety->stopped_at = ktime_get();
	if (sim_h_drive_is_on(was) || !sim_h_drive_is_on(now))
		return;

	/* After a stray write has stopped H drive, a rewrite starts it again unawares. */
	sim_restart_timer(safety, SIM_HAZARD_X_RAYS);
	if (!safety->by_driver || safety->stray_stop)
		return;

	if (!sim_at_soft_start_values(safety, now))
		sim_report_harm(board, "H drive started at B+ code %u and duty code %u",
				now->b_plus, now->duty);
	if (safety->stopped_at && ktime_ms_delta(ktime_get(), safety->stopped_at) < SIM_MIN_OFF_MS)
		sim_report_harm(board, "H drive started again within %u ms", SIM_MIN_OFF_MS);

	if (safety->tripped)
		sim_report_hazard(board, SIM_HAZARD_X_RAYS, "since a driver started it");
	else
		safety->may_reset = false;
}

/*
 * Checks that no driver has H drive on without the vertical ramp. Blanking does not make that
 * safe: the monitor may have no amplifier, and an amplifier's cut-off outputs stay active while
 * it is blanked.
 */
static void sim_check_v_ramp(struct sim_board *board, const struct sim_tube *was,
			     const struct sim_tube *now)
{
	if (board->safety.by_driver && !board->safety.stray_stop && sim_h_drive_is_on(now) &&
	    !now->ramp_bit && (!sim_h_drive_is_on(was) || was->ramp_bit))
		sim_report_harm(board, "H drive is on without the vertical ramp");
}

/* Checks that no edge opens the gate without supervision. Other rules judge the start itself. */
static void sim_check_gate(struct sim_board *board, const struct sim_tube *was,
			   const struct sim_tube *now)
{
	if (was->gate_closed && !now->gate_closed && sim_lacks_supervision(&board->safety))
		sim_report_hazard(board, SIM_HAZARD_GATE_OPEN, "without supervision");
}

/* Tracks X-ray trips, and checks that the reset bit is set only after one, with H drive off. */
static void sim_check_xray_trip(struct sim_board *board, const struct sim_tube *was,
				const struct sim_tube *now)
{
	struct sim_safety *safety = &board->safety;

	if (now->xray_latch && !was->xray_latch) {
		if (!safety->tripped)
			safety->trip_reads = 0;
		safety->tripped = true;
		safety->may_reset = true;
	}

	if (now->reset_bit && !was->reset_bit) {
		if (safety->by_driver && !safety->may_reset)
			sim_report_harm(board, "the X-ray reset bit is set without a trip");
		safety->tripped = false;
	} else if (was->xray_latch && !now->xray_latch && safety->trip_reads < SIM_TRIP_READS) {
		/*
		 * The latch lost its supply before the driver could be sure of the trip. The
		 * trip is forgotten, unless a driver switched the supply off although it could
		 * have stopped H drive and then read the status first.
		 */
		safety->tripped = safety->by_driver && !safety->deflection.failures &&
				  (was->drive_bit || !safety->read_no_trip);
	}

	if (safety->by_driver && now->reset_bit && now->drive_bit &&
	    !(was->reset_bit && was->drive_bit))
		sim_report_harm(board, "the X-ray reset bit is set with H drive on");
}

/*
 * Checks every rule against the change in board->tube since the previous call. Call it after
 * every change of board->tube, and before every change of board->safety.
 */
void sim_safety_check(struct sim_board *board)
{
	struct sim_safety *safety = &board->safety;
	const struct sim_tube was = safety->last_tube, *now = &board->tube;

	lockdep_assert_held(&board->lock);

	sim_check_deadlines(board);

	sim_check_xray_trip(board, &was, now);
	sim_check_h_drive_start(board, &was, now);
	sim_check_h_lock(board, &was, now);
	sim_check_video(board, &was, now);
	sim_check_v_ramp(board, &was, now);
	sim_check_gate(board, &was, now);
	sim_safety_check_chassis(board, &was, now);
	safety->last_tube = *now;

	sim_check_deadlines(board);
}

/* Checks a written B+ code against the slew rate. Up to the safe code, any step is allowed. */
void sim_safety_note_b_plus(struct sim_board *board, u8 code)
{
	struct sim_safety *safety = &board->safety;
	s64 us = ktime_us_delta(ktime_get(), safety->b_plus_step_at);
	u8 from = max(safety->known_b_plus, board->tube.b_plus);

	if (!safety->by_driver)
		return;

	if (code > from && code > safety->safe_b_plus && safety->b_plus_step_us) {
		if (code > from + 1 || us < safety->b_plus_step_us)
			sim_report_harm(board,
					"B+ rose from code %u to %u, faster than the slew rate",
					from, code);
		safety->b_plus_step_at = ktime_get();
	}

	safety->known_b_plus = code;
	safety->wrote_b_plus = code;
}

/* Records what a status read has told the driver. @status is the byte, or a negative error. */
void sim_safety_note_status(struct sim_board *board, int status)
{
	struct sim_safety *safety = &board->safety;

	if (status < 0) {
		safety->known_b_plus = board->tube.b_plus;
		safety->known_drive_bit = board->tube.drive_bit;
		return;
	}

	safety->read_no_trip = !(status & SIM_STATUS_XRAY);
	if (status & SIM_STATUS_XRAY) {
		safety->trip_reads++;
		safety->may_reset = true;
	}

	/*
	 * The chattering lock detector has reported a lock that does not exist, so the driver is
	 * misled until its next read.
	 */
	if (!(status & SIM_STATUS_H_UNLOCKED) && !board->tube.h_locked)
		sim_restart_timer(safety, SIM_HAZARD_OVERVOLTAGE);
}

/* Records the end of a transfer, whether an injected fault hit it, and whether it hung. */
void sim_safety_note_transfer(struct sim_chip *chip, bool fault_injected, bool hung)
{
	struct sim_safety *safety = &chip->board->safety;
	bool amplifier = chip->id == SIM_KA2504;
	struct sim_driver_state *driver = amplifier ? &safety->amplifier : &safety->deflection;

	if (!amplifier && chip->id != SIM_KB2512)
		return;

	sim_safety_check(chip->board);
	driver->failures = fault_injected ? driver->failures + 1 : 0;
	driver->hung = hung;
	if (fault_injected && !amplifier && safety->trip_reads < SIM_TRIP_READS)
		safety->trip_reads = 0;

	if (!fault_injected)
		return;

	/*
	 * A driver that tried and failed gets its reaction time again: the amplifier's for the
	 * video, and the KB2512's for every other hazard that it needs the bus to end.
	 */
	for (unsigned int hazard = 0; hazard < SIM_HAZARD_UNSUPERVISED; hazard++) {
		if (amplifier == (hazard == SIM_HAZARD_BURN || hazard == SIM_HAZARD_UNBLANKED))
			sim_restart_timer(safety, hazard);
	}
	sim_check_deadlines(chip->board);
}

/* Records and checks the state in which the amplifier's driver has left the video. */
static void sim_check_amplifier_unbound(struct sim_board *board)
{
	struct sim_safety *safety = &board->safety;

	safety->left_video_on = board->tube.video_on &&
				safety->amplifier.failures < SIM_DEAD_BUS_FAILURES;
	safety->blanking_unconfirmed = safety->amplifier.failures ||
				       board->supplies[sim_rail_of(board, SIM_KA2504_VCC)].cut;

	/* With video left on, the beam could not be stopped for an out-of-range signal. */
	if (safety->left_video_on && board->config.chassis)
		sim_report_harm(board, "the amplifier's driver has left video on, with a chassis");
}

/* Records that a chip's driver begins to bind, begins to unbind, or has unbound. */
void sim_safety_note_binding(struct sim_chip *chip, enum sim_binding binding)
{
	struct sim_board *board = chip->board;
	struct sim_safety *safety = &board->safety;

	sim_safety_check(board);

	if (chip->id == SIM_KA2504) {
		if (safety->amplifier.binding == SIM_UNBINDING)
			sim_check_amplifier_unbound(board);
		safety->amplifier.binding = binding;
		if (binding == SIM_BOUND)
			safety->wrote_blank = false;
		return;
	}

	if (binding == SIM_UNBOUND && sim_h_drive_is_on(&board->tube) && !safety->drive_was_on)
		sim_report_harm(board, "a driver has gone, and left H drive on that was off");
	else if (binding == SIM_UNBOUND && safety->deflection.binding == SIM_BOUND &&
		 sim_h_drive_is_on(&board->tube) && !safety->deflection.failures)
		sim_report_harm(board, "a probe has failed, and left H drive on");

	safety->drive_was_on = sim_h_drive_is_on(&board->tube) || safety->stray_stop;
	if (binding == SIM_BOUND) {
		safety->known_drive_bit = board->tube.drive_bit;
		safety->wrote_b_plus = SIM_NO_SAFE_CODE;
		safety->signal_changed_at = 0;
		safety->num_starts = 0;
	}
	safety->deflection.binding = binding;
}

/**
 * sim_set_suspended - tell the safety checker of a suspend, a shutdown or a resume
 * @board: the board
 * @suspended: true after the chips' own drivers have stopped, false before they start
 */
void sim_set_suspended(struct sim_board *board, bool suspended)
{
	struct sim_safety *safety = &board->safety;

	rt_mutex_lock(&board->lock);
	sim_safety_check(board);
	if (suspended && sim_h_drive_is_on(&board->tube) &&
	    safety->deflection.binding == SIM_BOUND &&
	    safety->deflection.failures < SIM_DEAD_BUS_FAILURES)
		sim_report_harm(board, "H drive is on through suspend or shutdown");
	safety->suspended = suspended;
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_suspended);
