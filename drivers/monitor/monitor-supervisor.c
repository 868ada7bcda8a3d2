// SPDX-License-Identifier: GPL-2.0-only
/*
 * The supervisor's loop: sense, decide, write one member, and again until nothing is left to do.
 *
 * Every event runs this same loop, in whichever task has a member's bus worker locked. The
 * decision is made under the monitor's spinlock and covers all members, but the task writes only
 * those on its own bus worker. So a bus that hangs delays no chip on another bus.
 */

#include <linux/string.h>

#include "monitor.h"

/*
 * H drive starts at most 10 times in 20 s for reasons that come and go, such as a loose cable.
 * Each such start takes the first of these times from a reserve, which fills again in real
 * time. H drive may start while no more than the second is used up. So a few starts can follow
 * each other quickly, and none waits for longer than the first time.
 */
#define MONITOR_START_COST_MS		2750
#define MONITOR_START_RESERVE_MS	7400

/* Finds the members that share the bus worker of @chip, which is locked. */
void monitor_begin_pass(struct monitor_pass *pass, struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;

	lockdep_assert_held(&chip->worker->lock);

	pass->monitor = monitor;
	spin_lock(&monitor->lock);
	for (unsigned int role = 0; role < RASTER_NUM_ROLES; role++) {
		struct raster_chip *member = monitor->members[role].chip;
		bool own = member && member->worker == chip->worker && raster_is_active(member);

		pass->chips[role] = own ? member : NULL;
	}
	spin_unlock(&monitor->lock);
}

/*
 * Returns whether the amplifier has lost its 12 V through a pause of the heartbeat. The pause alone
 * proves nothing, since its wire may be missing. Both chips must show the loss too.
 */
static bool monitor_heartbeat_has_cut_12v(const struct raster_monitor *monitor)
{
	const struct monitor_situation *situation = &monitor->situation;

	return situation->heartbeat != MONITOR_HEARTBEAT_STEADY &&
	       monitor->members[RASTER_AMPLIFIER].chip && monitor->amplifier.silent &&
	       situation->contact == MONITOR_ANSWERS && !situation->sync.h_locked &&
	       !situation->sync.v_locked;
}

static struct monitor_progress monitor_get_progress(const struct raster_monitor *monitor,
						    ktime_t now)
{
	const struct monitor_deflection_state *deflection = &monitor->deflection;
	bool no_power = monitor_has_no_power(monitor);
	struct monitor_progress progress = {
		.video = monitor->amplifier.video,
		.coil = monitor->chassis.measurement.coil,
	};

	if (no_power || monitor_heartbeat_has_cut_12v(monitor))
		progress.video = MONITOR_VIDEO_OFF;

	if (no_power || deflection->without_12v)
		progress.deflection = MONITOR_UNPOWERED;
	else if (deflection->written)
		progress.deflection = deflection->b_plus_rising ? MONITOR_B_PLUS_RISING :
								  MONITOR_WRITTEN;

	for (unsigned int wait = 0; wait < MONITOR_NUM_WAITS; wait++) {
		if (!monitor->decision.wait_ms[wait] &&
		    !ktime_before(now, monitor_wait_end(monitor, wait)))
			progress.expired |= BIT(wait);
	}

	return progress;
}

/* Charges the reserve for the last start of H drive, and delays the next if too little is left. */
static void monitor_back_off(struct raster_monitor *monitor)
{
	monitor->reserve_full_at = ktime_add_ms(max(monitor->reserve_full_at, monitor->started_at),
						MONITOR_START_COST_MS);
	monitor_extend_wait(monitor, MONITOR_WAIT_REST,
			    ktime_sub_ms(monitor->reserve_full_at, MONITOR_START_RESERVE_MS));
}

/* Sets the ends of the waits, as the decision @last is replaced. What it said held until @now. */
static void monitor_time_waits(struct raster_monitor *monitor, const struct monitor_decision *last,
			       ktime_t now)
{
	for (unsigned int wait = 0; wait < MONITOR_NUM_WAITS; wait++) {
		if (last->wait_ms[wait])
			monitor_extend_wait(monitor, wait, ktime_add_ms(now, last->wait_ms[wait]));
	}

	if (monitor->decision.started && !last->started)
		monitor->started_at = now;
	if (monitor->decision.back_off)
		monitor_back_off(monitor);
}

static void monitor_mark_due(const struct monitor_pass *pass, enum raster_role role)
{
	set_bit(role, &pass->monitor->due);
	monitor_wake(pass, role);
}

/* Has every member written whose outputs differ from those of the decision @last. */
static void monitor_mark_changes(const struct monitor_pass *pass,
				 const struct monitor_decision *last)
{
	struct raster_monitor *monitor = pass->monitor;
	const struct raster_outputs *old = &last->outputs, *new = &monitor->decision.outputs;

	if (memcmp(&old->amplifier, &new->amplifier, sizeof(new->amplifier)))
		monitor_mark_due(pass, RASTER_AMPLIFIER);
	if (memcmp(&old->deflection, &new->deflection, sizeof(new->deflection))) {
		monitor->deflection.written = false;
		monitor_mark_due(pass, RASTER_DEFLECTION);
	}
	/* After a failure, switching waits for the chassis's retry. */
	if (monitor_has_to_switch(monitor) &&
	    (new->chassis.capacitors != old->chassis.capacitors || !monitor->chassis.unwritten))
		monitor_mark_due(pass, RASTER_CHASSIS);
	if (new->chassis.degauss != old->chassis.degauss) {
		set_bit(MONITOR_DUE_COIL, &monitor->due);
		monitor_wake(pass, RASTER_CHASSIS);
	}
}

/* Calls monitor_decide() with all that is known now, and records what follows from the result. */
static void monitor_update_decision(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_progress progress;
	struct monitor_decision last;
	enum monitor_signal signal;
	ktime_t now;

	spin_lock(&monitor->lock);
	now = ktime_get();
	last = monitor->decision;
	signal = monitor->situation.signal;

	monitor_signal_update(monitor, now);
	monitor->situation.heartbeat = monitor_sense_heartbeat(monitor);
	progress = monitor_get_progress(monitor, now);
	monitor_decide(&last, &monitor->situation, &progress, &monitor->decision);

	monitor->decided_at = now;
	monitor_time_waits(monitor, &last, now);
	monitor_mark_changes(pass, &last);
	monitor_note_state(monitor);

	/* The deflection processor's thread times the waits, and acts on a fresh status. */
	if (!pass->chips[RASTER_DEFLECTION] &&
	    (signal != monitor->situation.signal ||
	     memcmp(&last, &monitor->decision, sizeof(last)))) {
		set_bit(MONITOR_DUE_READ, &monitor->due);
		monitor_wake(pass, RASTER_DEFLECTION);
	}
	spin_unlock(&monitor->lock);
}

/* Makes every transfer that is due on the pass's bus worker, and those that follow from them. */
void monitor_supervise(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;
	bool has_deflection = pass->chips[RASTER_DEFLECTION];

	for (;;) {
		if (has_deflection && test_and_clear_bit(MONITOR_DUE_READ, &monitor->due))
			monitor_read_status(pass);

		monitor_update_decision(pass);
		if (monitor_write_next(pass))
			continue;
		if (!has_deflection)
			return;

		/* The tube has been stopped for a trip. Only a second read makes it last. */
		if (monitor->situation.xray == MONITOR_XRAY_SEEN)
			set_bit(MONITOR_DUE_READ, &monitor->due);
		else if (!monitor_toggle_heartbeat(pass))
			return;
	}
}

/* Does what need not come before the writes: detects sync, sets the timers, and reports. */
void monitor_end_pass(const struct monitor_pass *pass)
{
	struct monitor_polling *polling = &pass->monitor->polling;
	struct raster_chip *deflection = pass->chips[RASTER_DEFLECTION];

	if (deflection && polling->detection_due) {
		ktime_t read_at = monitor_ops(pass, RASTER_DEFLECTION)->detect_sync(deflection);

		polling->detection_due = false;
		polling->poll_at = min(polling->poll_at, read_at);
		if (deflection->error)
			monitor_sense_transfers(pass);
	}

	monitor_set_timers(pass);

	for (unsigned int role = 0; role < RASTER_NUM_ROLES; role++) {
		if (pass->chips[role] && monitor_ops(pass, role)->report)
			monitor_ops(pass, role)->report(pass->chips[role]);
	}
	if (deflection)
		monitor_log_picture(deflection);
}
