// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides every output of a monitor. No I/O and no clock.
 *
 * It takes two steps. monitor_find_demands() looks up what the situation forbids, in one table
 * of causes. monitor_decide() then takes the next step that is safe, given what the chips are
 * known to hold. So the safe order follows from the decisions, however late or often a write
 * fails: H drive is not told to stop until the video is known to be off, and so on.
 *
 * kunit/decision-test.c checks the safety rules in every state, with every input.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "monitor-decide.h"

/* The vertical amplitude takes up to this long to settle, by the KB2512's data sheet. */
#define SETTLE_MS	500
/* A horizontal lock needs less, if the chassis confirms meanwhile that the line rate is steady. */
#define H_LOCK_MS	300
/* The shortest time that H drive runs, with the right S-capacitors, before B+ and the duty rise */
#define RUN_UP_MS	100
/* The time that a program gets to load the settings for a signal, once it has been measured */
#define SETTINGS_MS	200
/* With the 200 ms that measuring takes, this lets the vertical amplitude settle. */
#define NEW_FRAME_MS	300
/* How long the B+ rail is given to fall, after its code is lowered or H drive is stopped */
#define FALL_MS		100

#define DARK		(HOLD_BLANK | HOLD_B_PLUS)
#define STOP		(DARK | HOLD_START | HOLD_STOP | HOLD_AMPLIFIER_START)
#define LEAVING		(HOLD_START | HOLD_DEGAUSS)

/* What each cause holds while it lasts, and the two waits that follow it */
static const struct {
	u16 holds;
	u16 settle_ms;
	u16 settings_ms;
} monitor_causes[] = {
	[CAUSE_NO_DRIVER]	= { DARK | LEAVING | HOLD_AMPLIFIER_OFF | HOLD_HEARTBEAT,
				    SETTLE_MS },
	[CAUSE_UNBINDING]	= { LEAVING },
	[CAUSE_POWERING_DOWN]	= { STOP | LEAVING | HOLD_RAMP | HOLD_AMPLIFIER_OFF, SETTLE_MS },
	[CAUSE_LAST_TRY]	= { HOLD_URGENT },
	[CAUSE_MISCONFIGURED]	= { STOP | HOLD_URGENT | HOLD_HEARTBEAT, SETTLE_MS },
	[CAUSE_H_DRIVE_OFF]	= { STOP, SETTLE_MS },
	/* H drive without the ramp would burn a line. Even blanking does not rule that out. */
	[CAUSE_RAMP_OFF]	= { STOP | HOLD_RAMP, SETTLE_MS },
	[CAUSE_CALIBRATING]	= { DARK, SETTLE_MS },
	/* A burst would start H drive before it changes the oscillator. */
	[CAUSE_RETUNING]	= { DARK | HOLD_START, SETTLE_MS },
	/* The 12 V may be off, and the degauss relay with it. */
	[CAUSE_NO_HEARTBEAT]	= { DARK | HOLD_AMPLIFIER_START | HOLD_DEGAUSS, SETTLE_MS },
	[CAUSE_SILENT]		= { DARK | HOLD_START | HOLD_AMPLIFIER_START | HOLD_DEGAUSS |
				    HOLD_HEARTBEAT, SETTLE_MS },
	/* The chip cannot be written, but its 12 V can be switched off. */
	[CAUSE_UNREACHABLE]	= { STOP | HOLD_URGENT | HOLD_BACK_OFF | HOLD_12V |
				    HOLD_AMPLIFIER_OFF, SETTLE_MS },
	[CAUSE_XRAY_SEEN]	= { STOP, SETTLE_MS },
	/* After a trip there is no beam that could burn the tube. */
	[CAUSE_TRIPPED]		= { STOP | HOLD_URGENT | HOLD_HEARTBEAT, SETTLE_MS },
	[CAUSE_NO_12V]		= { DARK | HOLD_AMPLIFIER_START, SETTLE_MS },
	[CAUSE_NO_LOCK]		= { DARK, SETTLE_MS },
	[CAUSE_NO_H_LOCK]	= { DARK, H_LOCK_MS },
	/* Under sync_loss_action=ignore the picture needs no lock, but B+ does. */
	[CAUSE_IGNORED_LOCK]	= { HOLD_B_PLUS },
	[CAUSE_STANDBY]		= { STOP | HOLD_RAMP | HOLD_BACK_OFF, SETTLE_MS },
	[CAUSE_NO_CHASSIS_DRIVER] = { STOP, RUN_UP_MS, SETTINGS_MS },
	[CAUSE_MEASURING]	= { DARK | HOLD_START, RUN_UP_MS, SETTINGS_MS },
	[CAUSE_NO_SIGNAL]	= { DARK, RUN_UP_MS, SETTINGS_MS },
	/* The oscillator runs free or is forced, so its rate is not the one that was measured. */
	[CAUSE_UNKNOWN_RATE]	= { HOLD_B_PLUS },
	[CAUSE_NEW_FRAME]	= { DARK, RUN_UP_MS, NEW_FRAME_MS },
	/* A line stage that the signal destroys would stop the beam too. */
	[CAUSE_REFUSED]		= { STOP | HOLD_URGENT | HOLD_BACK_OFF, RUN_UP_MS, SETTINGS_MS },
	[CAUSE_CHASSIS_UNSET]	= { HOLD_START },
	/* An amplifier lets video through for a moment as it powers up. */
	[CAUSE_WRONG_BAND]	= { DARK | HOLD_START | HOLD_AMPLIFIER_START, RUN_UP_MS,
				    SETTINGS_MS },
	[CAUSE_CHASSIS_FAILED]	= { STOP | HOLD_BACK_OFF | HOLD_DEGAUSS, RUN_UP_MS, SETTINGS_MS },
	/* The chassis needs B+ lowered, and the board gives no lower code. */
	[CAUSE_CANNOT_LOWER]	= { STOP | HOLD_BACK_OFF, RUN_UP_MS },
};

static void monitor_add_cause(struct monitor_demands *demands, enum monitor_cause cause)
{
	demands->causes |= BIT(cause);
	demands->holds |= monitor_causes[cause].holds;
	demands->settle_ms = max(demands->settle_ms, monitor_causes[cause].settle_ms);
	demands->settings_ms = max(demands->settings_ms, monitor_causes[cause].settings_ms);
}

/* Adds the causes that lie with the chassis. It must come first, since it looks at the holds. */
static void monitor_add_chassis_causes(const struct monitor_situation *now,
				       struct monitor_demands *demands)
{
	switch (now->signal) {
	case MONITOR_NO_CHASSIS:
		return;
	case MONITOR_REFUSED_AT_STOP:
		monitor_add_cause(demands, CAUSE_REFUSED);
		fallthrough;
	case MONITOR_NO_CHASSIS_DRIVER:
		monitor_add_cause(demands, CAUSE_NO_CHASSIS_DRIVER);
		return;
	case MONITOR_NO_INPUTS:
	case MONITOR_ACCEPTED:
		break;
	case MONITOR_MEASURING:
		monitor_add_cause(demands, CAUSE_MEASURING);
		break;
	case MONITOR_NO_SIGNAL:
		monitor_add_cause(demands, CAUSE_NO_SIGNAL);
		break;
	case MONITOR_SIGNAL_LOST:
		monitor_add_cause(demands, CAUSE_UNKNOWN_RATE);
		break;
	case MONITOR_NEW_FRAME:
		monitor_add_cause(demands, CAUSE_NEW_FRAME);
		break;
	case MONITOR_REFUSED:
		monitor_add_cause(demands, CAUSE_REFUSED);
		break;
	}

	if (now->request.without_sync == RASTER_FORCED && now->signal != MONITOR_NO_INPUTS)
		monitor_add_cause(demands, CAUSE_UNKNOWN_RATE);

	if (now->chassis == MONITOR_CHASSIS_UNSET)
		monitor_add_cause(demands, CAUSE_CHASSIS_UNSET);
	else if (now->chassis == MONITOR_WRONG_BAND)
		monitor_add_cause(demands, CAUSE_WRONG_BAND);
	else if (now->chassis == MONITOR_CHASSIS_FAILED)
		monitor_add_cause(demands, CAUSE_CHASSIS_FAILED);

	if (demands->holds & HOLD_B_PLUS && !now->request.can_lower_b_plus)
		monitor_add_cause(demands, CAUSE_CANNOT_LOWER);

	demands->has_chassis_driver = true;
	demands->chassis_is_set = now->chassis == MONITOR_CHASSIS_SET;
	demands->must_switch = now->chassis >= MONITOR_WRONG_BAND;
}

/* Adds the causes that lie with the deflection processor's driver and its controls. */
static void monitor_add_driver_causes(const struct monitor_situation *now,
				      struct monitor_demands *demands)
{
	if (now->driver == MONITOR_UNBINDING)
		monitor_add_cause(demands, CAUSE_UNBINDING);
	if (now->driver == MONITOR_POWERING_DOWN || now->driver == MONITOR_LAST_TRY)
		monitor_add_cause(demands, CAUSE_POWERING_DOWN);
	if (now->driver == MONITOR_LAST_TRY)
		monitor_add_cause(demands, CAUSE_LAST_TRY);

	if (now->request.mode == RASTER_MISCONFIGURED)
		monitor_add_cause(demands, CAUSE_MISCONFIGURED);
	else if (now->request.mode == RASTER_RAMP_OFF)
		monitor_add_cause(demands, CAUSE_RAMP_OFF);
	else if (now->request.mode == RASTER_H_DRIVE_OFF)
		monitor_add_cause(demands, CAUSE_H_DRIVE_OFF);
	else if (now->request.mode == RASTER_CALIBRATING)
		monitor_add_cause(demands, CAUSE_CALIBRATING);

	if (now->retuning)
		monitor_add_cause(demands, CAUSE_RETUNING);
	if (now->unreachable && now->request.switches_12v)
		monitor_add_cause(demands, CAUSE_UNREACHABLE);

	demands->heartbeat_starts = now->heartbeat != MONITOR_HEARTBEAT_STEADY;
	if (demands->heartbeat_starts)
		monitor_add_cause(demands, CAUSE_NO_HEARTBEAT);
	if (now->heartbeat == MONITOR_HEARTBEAT_PAUSED)
		demands->holds |= HOLD_HEARTBEAT;
}

/* Adds the causes that the deflection processor's status shows. */
static void monitor_add_status_causes(const struct monitor_situation *now,
				      struct monitor_demands *demands)
{
	const struct raster_sync *sync = &now->sync;

	/*
	 * Vertical sync counts once it is seen: the lock may need the ramp, which standby stops.
	 * Without the heartbeat there may be no 12 V, so no lock could end a standby.
	 */
	demands->wants_standby = now->request.without_sync == RASTER_STANDBY &&
				 now->request.mode == RASTER_PICTURE &&
				 now->heartbeat == MONITOR_HEARTBEAT_STEADY &&
				 !(sync->h_locked && sync->v_seen);

	if (now->contact != MONITOR_ANSWERS) {
		monitor_add_cause(demands, CAUSE_SILENT);
		return;
	}

	if (now->xray == MONITOR_XRAY_SEEN || now->xray == MONITOR_XRAY_CONFIRMED)
		monitor_add_cause(demands, CAUSE_XRAY_SEEN);
	if (sync->lacks_12v)
		monitor_add_cause(demands, CAUSE_NO_12V);
	if (now->request.without_sync == RASTER_FORCED)
		return;

	if (now->request.without_sync == RASTER_IGNORE) {
		if (!sync->h_locked)
			monitor_add_cause(demands, CAUSE_IGNORED_LOCK);
	} else if (!sync->v_locked || (!sync->h_locked && !now->line_rate_measured)) {
		monitor_add_cause(demands, CAUSE_NO_LOCK);
	} else if (!sync->h_locked) {
		monitor_add_cause(demands, CAUSE_NO_H_LOCK);
	}
}

/* Reduces a situation to its demands. The rest of the decision sees nothing else of it. */
void monitor_find_demands(const struct monitor_situation *now, struct monitor_demands *demands)
{
	*demands = (struct monitor_demands){
		.has_driver = now->driver != MONITOR_NO_DRIVER &&
			      now->driver != MONITOR_LEFT_SCANNING,
		.left_scanning = now->driver == MONITOR_LEFT_SCANNING,
		.amplifier_stopping = now->amplifier_stopping,
	};

	monitor_add_chassis_causes(now, demands);
	if (!demands->has_driver) {
		monitor_add_cause(demands, CAUSE_NO_DRIVER);
		return;
	}

	monitor_add_driver_causes(now, demands);
	monitor_add_status_causes(now, demands);
	demands->contact = now->contact;
	demands->trip_confirmed = now->xray == MONITOR_XRAY_CONFIRMED;
	demands->trip_reset = now->xray == MONITOR_XRAY_RESET;
}

/**
 * struct monitor_step - one call of monitor_decide()
 * @last: the previous decision
 * @progress: how far it has been carried out
 * @demands: what the situation demands
 * @next: the new decision
 */
struct monitor_step {
	const struct monitor_decision *last;
	const struct monitor_progress *progress;
	struct monitor_demands demands;
	struct monitor_decision *next;
};

/* Returns whether a wait is over: its time is up, and this decision does not start it again. */
static bool monitor_wait_is_over(const struct monitor_step *step, enum monitor_wait wait)
{
	return step->progress->expired & BIT(wait) && !step->next->wait_ms[wait];
}

/* Returns whether the deflection processor has taken the last decision. */
static bool monitor_is_written(const struct monitor_step *step)
{
	return step->progress->deflection == MONITOR_WRITTEN ||
	       step->progress->deflection == MONITOR_B_PLUS_RISING;
}

/* Returns whether the line stage is known not to run. */
static bool monitor_is_stopped(const struct monitor_step *step)
{
	return step->progress->deflection == MONITOR_UNPOWERED ||
	       (step->last->outputs.deflection.h_drive == RASTER_OFF && monitor_is_written(step));
}

/* Only a reset ends a trip. A clear X-ray bit may just mean that a supply was lost. */
static void monitor_decide_trip(struct monitor_step *step)
{
	step->next->tripped = step->demands.trip_confirmed ||
			      (step->last->tripped && !step->demands.trip_reset);
	if (step->next->tripped)
		monitor_add_cause(&step->demands, CAUSE_TRIPPED);
}

/*
 * Standby begins once the line stage has run without sync for long enough, and lasts until sync
 * is seen. It ends too if the 12 V goes, since no lock could then show the return of sync.
 */
static void monitor_decide_standby(struct monitor_step *step)
{
	struct monitor_demands *demands = &step->demands;
	struct monitor_decision *next = step->next;

	if (!demands->wants_standby || demands->contact != MONITOR_ANSWERS)
		next->wait_ms[MONITOR_WAIT_STANDBY] = 1;
	if (!demands->wants_standby || step->progress->deflection == MONITOR_UNPOWERED)
		return;

	next->standby = step->last->standby ||
			(step->last->started && step->progress->video == MONITOR_VIDEO_OFF &&
			 monitor_wait_is_over(step, MONITOR_WAIT_STANDBY));
	if (next->standby)
		monitor_add_cause(demands, CAUSE_STANDBY);
}

/* Returns what H drive is to do. @started says that it has been started. */
static enum raster_switch monitor_choose_h_drive(struct monitor_step *step, bool started)
{
	enum monitor_video video = step->progress->video;
	unsigned int holds = step->demands.holds;

	if (!step->demands.has_driver)
		return RASTER_KEEP;

	if (!(holds & HOLD_STOP)) {
		if (started ||
		    (!(holds & HOLD_START) && monitor_wait_is_over(step, MONITOR_WAIT_REST)))
			return RASTER_ON;
		/* The chip powers up with H drive on. If it then answers, that may go on. */
		if (step->demands.contact != MONITOR_ANSWERS)
			return RASTER_KEEP;
	}

	/* A beam that stands still burns the tube if video is on. */
	if (video == MONITOR_VIDEO_OFF || (video == MONITOR_VIDEO_STUCK && holds & HOLD_URGENT))
		return RASTER_OFF;

	step->next->stop_blocked = true;

	return started ? RASTER_ON : RASTER_KEEP;
}

/* Decides on H drive, the vertical ramp and the deflection processor's 12 V. */
static void monitor_decide_scan(struct monitor_step *step)
{
	const struct monitor_decision *last = step->last;
	struct monitor_decision *next = step->next;
	struct raster_deflection_outputs *out = &next->outputs.deflection;
	bool started = last->started ||
		       (last->outputs.deflection.h_drive == RASTER_ON && monitor_is_written(step));
	unsigned int holds = step->demands.holds;

	out->h_drive = monitor_choose_h_drive(step, started);
	out->ramp = out->h_drive != RASTER_OFF || !(holds & HOLD_RAMP);
	if (out->h_drive == RASTER_ON)
		out->supply = RASTER_ON;
	else if (out->h_drive == RASTER_OFF && holds & HOLD_12V)
		out->supply = RASTER_OFF;

	next->started = started && out->h_drive == RASTER_ON;
	next->back_off = started && out->h_drive == RASTER_OFF && holds & HOLD_BACK_OFF;
	next->scanning = step->demands.left_scanning ||
			 (next->started && !(holds & HOLD_AMPLIFIER_START));

	/* The rest counts from when H drive is known to be off. */
	if (out->h_drive == RASTER_OFF && !monitor_is_stopped(step))
		next->wait_ms[MONITOR_WAIT_REST] = MONITOR_REST_MS;
}

/* Decides on B+ and the duty, which go up once H drive runs and the locks have settled. */
static void monitor_decide_b_plus(struct monitor_step *step)
{
	struct monitor_decision *next = step->next;

	next->wait_ms[MONITOR_WAIT_SETTLE] = max(step->demands.settle_ms,
						 next->started ? 0 : RUN_UP_MS);

	next->outputs.deflection.b_plus_up =
		!(step->demands.holds & HOLD_B_PLUS) &&
		monitor_wait_is_over(step, MONITOR_WAIT_SETTLE) &&
		(step->last->outputs.deflection.b_plus_up || monitor_is_written(step));
}

/*
 * The heartbeat runs while the chip holds the decision. Its first edge powers both chips up, and
 * the amplifier comes up with video on. So that edge waits until H drive is set to start softly.
 */
static void monitor_decide_heartbeat(struct monitor_step *step)
{
	const struct raster_deflection_outputs *held = &step->last->outputs.deflection;
	unsigned int holds = step->demands.holds;
	bool may_start = held->h_drive == RASTER_ON && !held->b_plus_up &&
			 !(holds & (HOLD_START | HOLD_STOP));

	step->next->outputs.heartbeat = !(holds & HOLD_HEARTBEAT) && monitor_is_written(step) &&
					held->h_drive != RASTER_KEEP &&
					(may_start || !step->demands.heartbeat_starts);
}

static enum monitor_stage monitor_choose_stage(const struct monitor_step *step)
{
	const struct monitor_decision *last = step->last, *next = step->next;
	bool b_plus_ready =
		step->progress->deflection == MONITOR_WRITTEN &&
		last->outputs.deflection.b_plus_up == next->outputs.deflection.b_plus_up;

	if (step->demands.left_scanning)
		return MONITOR_RUNNING;
	if (step->demands.holds & HOLD_BLANK || !next->started)
		return MONITOR_UNLOCKED;
	if (!monitor_wait_is_over(step, MONITOR_WAIT_SETTLE))
		return MONITOR_SETTLING;
	if (last->stage == MONITOR_RUNNING ||
	    (b_plus_ready && monitor_wait_is_over(step, MONITOR_WAIT_SETTINGS)))
		return MONITOR_RUNNING;

	return MONITOR_RESTORING;
}

/* Decides on the video and the amplifier's supply. The amplifier powers up with video on. */
static void monitor_decide_video(struct monitor_step *step)
{
	struct monitor_decision *next = step->next;
	struct raster_amplifier_outputs *out = &next->outputs.amplifier;
	bool stopping = step->demands.amplifier_stopping;
	/* An amplifier that cannot be blanked for an urgent stop can still lose its supply. */
	bool cut_off = step->demands.holds & HOLD_URGENT &&
		       step->progress->video == MONITOR_VIDEO_STUCK;

	next->wait_ms[MONITOR_WAIT_SETTINGS] = step->demands.settings_ms;
	next->stage = monitor_choose_stage(step);

	out->video = next->stage == MONITOR_RUNNING && !stopping;
	if (next->scanning && !stopping)
		out->supply = RASTER_ON;
	else if (stopping || cut_off || step->demands.holds & HOLD_AMPLIFIER_OFF)
		out->supply = RASTER_OFF;
}

/* Decides on the S-capacitors, the PWMs and the degauss coil. */
static void monitor_decide_chassis(struct monitor_step *step)
{
	const struct monitor_demands *demands = &step->demands;
	struct monitor_decision *next = step->next;
	struct raster_chassis_outputs *out = &next->outputs.chassis;
	enum raster_coil coil = step->progress->coil;
	bool stopped = monitor_is_stopped(step);
	/* If H drive has to stop, lowering B+ is not enough: the board may have no lower code. */
	bool lowered = !(demands->holds & HOLD_STOP) && monitor_is_written(step) &&
		       !step->last->outputs.deflection.b_plus_up;
	bool fallen, may_switch;

	if (next->outputs.deflection.b_plus_up || !(stopped || lowered))
		next->wait_ms[MONITOR_WAIT_FALL] = FALL_MS;
	fallen = monitor_wait_is_over(step, MONITOR_WAIT_FALL);
	may_switch = fallen && step->progress->video == MONITOR_VIDEO_OFF &&
		     !next->outputs.amplifier.video;

	/* The chassis's driver keeps the width until the line stage has stopped. */
	out->pwms = demands->has_chassis_driver ||
		    (demands->has_driver && demands->contact != MONITOR_SWITCHED_OFF &&
		     !(stopped && fallen));

	next->degauss_due = step->last->degauss_due || demands->contact == MONITOR_SWITCHED_OFF;
	if (!demands->has_chassis_driver)
		return;

	if (may_switch && demands->must_switch)
		out->capacitors = stopped ? RASTER_SWITCH_STOPPED : RASTER_SWITCH_RUNNING;

	/* A coil that is hot at power-on is not pulsed later, under a picture. */
	if (demands->contact == MONITOR_ANSWERS && coil != RASTER_COIL_COOL)
		next->degauss_due = false;

	/* An expander writes all its pins at once, so a pulse may move unset switches. */
	out->degauss = coil == RASTER_COIL_PULSING ||
		       (next->degauss_due && !(demands->holds & HOLD_DEGAUSS) &&
			(demands->chassis_is_set || may_switch));
}

/**
 * monitor_decide - decide every output of a monitor
 * @last: the previous decision
 * @situation: what has been sensed
 * @progress: how far @last has been carried out, and which waits are over
 * @next: receives the new decision
 */
void monitor_decide(const struct monitor_decision *last, const struct monitor_situation *situation,
		    const struct monitor_progress *progress, struct monitor_decision *next)
{
	struct monitor_step step = { .last = last, .progress = progress, .next = next };

	memset(next, 0, sizeof(*next));
	monitor_find_demands(situation, &step.demands);

	monitor_decide_trip(&step);
	monitor_decide_standby(&step);
	monitor_decide_scan(&step);
	monitor_decide_b_plus(&step);
	monitor_decide_heartbeat(&step);
	monitor_decide_video(&step);
	monitor_decide_chassis(&step);
}
