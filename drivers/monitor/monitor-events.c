// SPDX-License-Identifier: GPL-2.0-only
/*
 * The events that run a monitor's supervisor: a timer, an edge, a control, probe, resume, a stop
 * and an X-ray reset. Each notes what has become due, and then runs the same loop.
 */

#include <linux/err.h>
#include <linux/export.h>

#include "monitor.h"

/* How often the chassis's output pins are read back */
#define MONITOR_CHECK_PINS_MS	1000

/* Makes the transfer that the bit @due stands for, and all that follow from it. */
static void monitor_do(const struct monitor_pass *pass, unsigned int due)
{
	set_bit(due, &pass->monitor->due);
	monitor_supervise(pass);
}

/* Has the pass's chip in @role rewritten. */
static void monitor_rewrite(const struct monitor_pass *pass, enum raster_role role)
{
	pass->chips[role]->needs_rewrite = true;
	monitor_do(pass, role);
}

/*
 * Reads the chassis's output pins back at intervals. If the monitor has just been switched on, it
 * does so at once and also rewrites the PWMs: a bus that was stuck while the monitor was off has
 * lost writes without reporting any error.
 */
static void monitor_check_pins(const struct monitor_pass *pass, ktime_t now)
{
	struct raster_monitor *monitor = pass->monitor;
	bool due, switched_on;

	spin_lock(&monitor->lock);
	due = !monitor->deflection.error && monitor->chassis.active &&
	      !ktime_before(now, monitor->chassis.check_at);
	switched_on = !monitor->chassis.check_at;
	if (due)
		monitor->chassis.check_at = ktime_add_ms(now, MONITOR_CHECK_PINS_MS);
	spin_unlock(&monitor->lock);
	if (!due)
		return;

	monitor_ops(pass, RASTER_CHASSIS)->check_pins(pass->chips[RASTER_CHASSIS]);
	monitor_measure(pass);
	if (switched_on)
		monitor_rewrite(pass, RASTER_CHASSIS);
	else
		monitor_supervise(pass);
}

/* A member's timer has expired, or another thread has woken it. */
static void monitor_run(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	enum raster_role role = monitor_role(chip);
	struct monitor_pass pass;
	ktime_t now = ktime_get();

	monitor_begin_pass(&pass, chip);
	monitor_sense_driver(&pass, role);

	if (pass.chips[RASTER_DEFLECTION] && !ktime_before(now, monitor->polling.read_at))
		set_bit(MONITOR_DUE_READ, &monitor->due);
	if (!chip->error && (chip->needs_rewrite ||
			     (chip->next_step_at && !ktime_before(now, chip->next_step_at))))
		set_bit(role, &monitor->due);

	/* The deflection processor's retry includes a status read: only that shows its return. */
	if (chip->error && monitor_rewrite_is_due(&pass, role, now)) {
		set_bit(role, &monitor->due);
		if (role == RASTER_DEFLECTION)
			set_bit(MONITOR_DUE_READ, &monitor->due);
	}
	monitor_supervise(&pass);

	/* What is only a precaution comes last. */
	if (role == RASTER_CHASSIS)
		monitor_check_pins(&pass, now);
	if (!chip->error && monitor_rewrite_is_due(&pass, role, ktime_get()))
		monitor_do(&pass, role);

	monitor_end_pass(&pass);
}

/* A member's controls have changed, or the user wants it rewritten. */
static int monitor_update(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	enum raster_role role = monitor_role(chip);
	struct monitor_pass pass;
	bool new_request;
	int ret;

	monitor_begin_pass(&pass, chip);
	new_request = monitor_sense_driver(&pass, role);
	set_bit(role, &monitor->due);

	/* If nothing new has been sensed, the last decision stands. Making it again takes time. */
	if (role == RASTER_DEFLECTION && !new_request && READ_ONCE(monitor->due) == BIT(role))
		monitor_write_next(&pass);
	monitor_supervise(&pass);
	monitor_end_pass(&pass);

	ret = monitor->members[role].result;
	if (ret || !new_request)
		return ret;

	if (READ_ONCE(monitor->decision.stop_blocked) &&
	    (monitor->situation.request.mode == RASTER_H_DRIVE_OFF ||
	     monitor->situation.request.mode == RASTER_RAMP_OFF))
		return -EBUSY;

	raster_monitor_poll_soon(chip);

	return 0;
}

/* Notes that the beam of a monitor without a deflection driver can no longer be taken to move. */
void monitor_forget_scan(struct raster_monitor *monitor)
{
	spin_lock(&monitor->lock);
	if (monitor->situation.driver == MONITOR_LEFT_SCANNING)
		monitor->situation.driver = MONITOR_NO_DRIVER;
	spin_unlock(&monitor->lock);
}

static void monitor_start_deflection(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;

	/*
	 * Have the amplifier switch off before the 5 V comes on. If it kept a shared 12 V on, H
	 * drive would start with the chip's power-on values.
	 */
	if (!raster_supply_may_be_on(pass->chips[RASTER_DEFLECTION], RASTER_DEFLECTION_5V)) {
		struct monitor_pass others = *pass;

		others.chips[RASTER_DEFLECTION] = NULL;
		monitor_forget_scan(monitor);
		monitor_supervise(&others);
		monitor_wait_for_amplifier(&others);
	}

	spin_lock(&monitor->lock);
	if (monitor->situation.driver < MONITOR_ACTIVE)
		monitor->deflection.driver_before = monitor->situation.driver;
	/* The amplifier resumes later. A supply dip during suspend may have turned its video on. */
	if (monitor->amplifier.suspended)
		monitor->amplifier.video = MONITOR_VIDEO_STUCK;
	spin_unlock(&monitor->lock);

	monitor_sense_driver(pass, RASTER_DEFLECTION);

	spin_lock(&monitor->lock);
	monitor->situation.retuning = false;
	spin_unlock(&monitor->lock);

	set_bit(MONITOR_DUE_READ, &monitor->due);
}

static void monitor_start_amplifier(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;

	monitor->amplifier.blanked = false;
	spin_lock(&monitor->lock);
	monitor->amplifier.suspended = false;
	spin_unlock(&monitor->lock);

	monitor_sense_driver(pass, RASTER_AMPLIFIER);
}

static void monitor_start_chassis(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;

	spin_lock(&monitor->lock);
	monitor_signal_reset(&monitor->chassis);
	WRITE_ONCE(monitor->expanders.chassis_started, true);
	spin_unlock(&monitor->lock);

	monitor_sense_driver(pass, RASTER_CHASSIS);

	/* The monitor may have been switched on before Linux. */
	spin_lock(&monitor->lock);
	if (monitor->chassis.measurement.coil_unused)
		monitor->decision.degauss_due = true;
	spin_unlock(&monitor->lock);
}

/* A member has been probed or resumed. Nothing is assumed about what it holds. */
static void monitor_start(struct raster_chip *chip)
{
	enum raster_role role = monitor_role(chip);
	struct monitor_pass pass;

	monitor_begin_pass(&pass, chip);
	if (monitor_ops(&pass, role)->start)
		monitor_ops(&pass, role)->start(chip);

	if (role == RASTER_DEFLECTION)
		monitor_start_deflection(&pass);
	else if (role == RASTER_AMPLIFIER)
		monitor_start_amplifier(&pass);
	else
		monitor_start_chassis(&pass);

	monitor_do(&pass, role);
	monitor_end_pass(&pass);
}

/* Returns -EIO if video has to be blanked and that is not certain. */
static int monitor_stop_amplifier(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;
	bool uncertain;

	/* A supply dip may have turned the video on since the last rewrite, and none follows. */
	monitor_rewrite(pass, RASTER_AMPLIFIER);

	spin_lock(&monitor->lock);
	uncertain = !monitor->decision.outputs.amplifier.video &&
		    monitor->amplifier.video != MONITOR_VIDEO_OFF;
	spin_unlock(&monitor->lock);

	return monitor->members[RASTER_AMPLIFIER].result ?: uncertain ? -EIO : 0;
}

/*
 * Returns the error of the status read, or -EBUSY if the stop did not go through or the X-ray
 * reset bit may still be set.
 */
static int monitor_stop_deflection(const struct monitor_pass *pass)
{
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	struct raster_monitor *monitor = pass->monitor;
	bool arrived;

	/*
	 * The read is the last chance to see a trip before the loss of a supply clears the latch.
	 * If the write has not arrived, H drive may trip after the read, so both are repeated.
	 */
	monitor_rewrite(pass, RASTER_DEFLECTION);
	arrived = !chip->error;
	monitor_do(pass, MONITOR_DUE_READ);

	if (monitor->deflection.without_12v)
		return 0;

	if (monitor->polling.reset_stuck) {
		if (chip->phase == RASTER_LAST_TRY)
			dev_crit(chip->dev, "the X-ray reset bit may still be set: switch the monitor off\n");
		return -EBUSY;
	}

	if (monitor->deflection.error)
		return monitor->deflection.error;

	return arrived && !chip->error && !READ_ONCE(monitor->decision.stop_blocked) ? 0 : -EBUSY;
}

/* Returns -EBUSY if the coil cannot be switched off, or -EAGAIN while the line stage runs. */
static int monitor_stop_chassis(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;

	monitor_supervise(pass);
	if (monitor->chassis.measurement.coil_on)
		return -EBUSY;
	if (READ_ONCE(monitor->decision.outputs.chassis.pwms))
		return -EAGAIN;

	monitor_ops(pass, RASTER_CHASSIS)->switch_off(pass->chips[RASTER_CHASSIS]);

	return 0;
}

/* A member is about to be suspended, shut down or unbound. */
static int monitor_stop(struct raster_chip *chip)
{
	enum raster_role role = monitor_role(chip);
	struct monitor_pass pass;
	int ret;

	monitor_begin_pass(&pass, chip);
	monitor_sense_driver(&pass, role);

	if (role == RASTER_DEFLECTION)
		ret = monitor_stop_deflection(&pass);
	else if (role == RASTER_AMPLIFIER)
		ret = monitor_stop_amplifier(&pass);
	else
		ret = monitor_stop_chassis(&pass);

	monitor_end_pass(&pass);

	return ret;
}

/* Forgets what the deflection processor's driver has sensed. Call it with the spinlock held. */
static void monitor_forget_deflection(struct raster_chip *chip, bool picture_stays)
{
	struct raster_monitor *monitor = chip->monitor;
	struct monitor_situation *situation = &monitor->situation;

	/* A probe that fails for lack of a chip leaves the monitor as it was. */
	if (chip->absent && !chip->may_be_absent)
		situation->driver = monitor->deflection.driver_before;
	else if (picture_stays && monitor->decision.scanning)
		situation->driver = MONITOR_LEFT_SCANNING;
	else
		situation->driver = MONITOR_NO_DRIVER;

	monitor->deflection = (struct monitor_deflection_state){ .error = -ENODEV };
	situation->contact = MONITOR_SILENT;
	situation->unreachable = false;
	situation->sync = (struct raster_sync){ };
	situation->xray = MONITOR_XRAY_CLEAR;
	monitor_signal_take_status(monitor, false, 0);
	monitor_expanders_check_bus(monitor);
}

/* A member has become inactive. The others carry on without it. */
static void monitor_stopped(struct raster_chip *chip, bool picture_stays)
{
	struct raster_monitor *monitor = chip->monitor;
	enum raster_role role = monitor_role(chip);
	struct monitor_pass pass;

	monitor_begin_pass(&pass, chip);

	spin_lock(&monitor->lock);
	if (role == RASTER_DEFLECTION) {
		monitor_forget_deflection(chip, picture_stays);
		/* An amplifier that stays held needs its timer, and may have shared the 12 V. */
		monitor_wake(&pass, RASTER_AMPLIFIER);
	} else if (role == RASTER_CHASSIS) {
		monitor_signal_reset(&monitor->chassis);
	} else {
		monitor->amplifier.suspended = true;
		if (monitor->amplifier.video == MONITOR_VIDEO_ON)
			monitor->amplifier.video = MONITOR_VIDEO_STUCK;
	}
	spin_unlock(&monitor->lock);

	monitor_supervise(&pass);
	monitor_end_pass(&pass);
}

/*
 * Enforcing a chassis's limits takes the deflection processor's driver, and blanking. A heartbeat
 * ends with that driver, which may cut the 12 V.
 */
static bool monitor_must_power_down(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->chassis.described) ||
	       (monitor_role(chip) == RASTER_DEFLECTION &&
		chip->monitor->situation.request.has_heartbeat);
}

const struct raster_updater monitor_updater = {
	.start = monitor_start,
	.update = monitor_update,
	.run = monitor_run,
	.stop = monitor_stop,
	.stopped = monitor_stopped,
	.must_power_down = monitor_must_power_down,
	.must_stop = true,
};

/**
 * raster_monitor_poll_soon - have the supervisor read the status as soon as it can
 * @chip: the deflection processor
 *
 * May be called from any context.
 */
void raster_monitor_poll_soon(struct raster_chip *chip)
{
	set_bit(MONITOR_DUE_READ, &chip->monitor->due);
	raster_timer_now(chip);
}
EXPORT_SYMBOL_GPL(raster_monitor_poll_soon);

/**
 * raster_monitor_lock_edge - have the status read for an edge of the lock pin
 * @chip: the deflection processor
 *
 * The pin may chatter, so edges are ignored for a while after one. May be called from any context.
 */
void raster_monitor_lock_edge(struct raster_chip *chip)
{
	if (!atomic_xchg(&chip->monitor->polling.edges_ignored, 1))
		raster_monitor_poll_soon(chip);
}
EXPORT_SYMBOL_GPL(raster_monitor_lock_edge);

/**
 * raster_monitor_poll - read the status now, and act on it
 * @chip: the deflection processor, locked
 *
 * Return: 0, or the error of the read.
 */
int raster_monitor_poll(struct raster_chip *chip)
{
	struct monitor_pass pass;

	if (!raster_is_active(chip))
		return -ENODEV;

	monitor_begin_pass(&pass, chip);
	monitor_sense_driver(&pass, RASTER_DEFLECTION);
	monitor_do(&pass, MONITOR_DUE_READ);
	monitor_end_pass(&pass);

	return chip->monitor->deflection.error;
}
EXPORT_SYMBOL_GPL(raster_monitor_poll);

/*
 * Sets the X-ray reset bit and clears it again. If clearing fails, the retries rewrite every
 * register until it has worked. Returns 0, or the first error.
 */
static int monitor_send_reset(const struct monitor_pass *pass)
{
	const struct raster_member_ops *ops = monitor_ops(pass, RASTER_DEFLECTION);
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	int set_error, clear_error;

	set_error = ops->set_xray_reset(chip, true);
	/* Clear the bit even after an error, because the first byte may have arrived. */
	clear_error = ops->set_xray_reset(chip, false);
	if (clear_error) {
		dev_crit(chip->dev, "the X-ray reset bit may be stuck (%pe); retrying until released\n",
			 ERR_PTR(clear_error));
		pass->monitor->polling.reset_stuck = true;
	}

	if (set_error || clear_error) {
		raster_record_failure(chip, set_error ?: clear_error);
		monitor_sense_transfers(pass);
	}

	return set_error ?: clear_error;
}

static int monitor_reset_trip(const struct monitor_pass *pass)
{
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	struct raster_monitor *monitor = pass->monitor;
	int ret;

	/* The protection is out of action while the bit is set, so set it only after a trip. */
	monitor_do(pass, MONITOR_DUE_READ);
	if (monitor->deflection.error)
		return monitor->deflection.error;

	/*
	 * The line tells rasterctl doctor that the owner has dealt with a trip of an earlier boot.
	 */
	if (!raster_monitor_tripped(chip)) {
		dev_notice_ratelimited(chip->dev, "X-ray protection reset, with no trip present\n");
		return 0;
	}

	/* H drive must be off and B+ low before the latch is released, even after a supply dip. */
	monitor_rewrite(pass, RASTER_DEFLECTION);
	ret = chip->error ?: monitor_send_reset(pass);
	if (ret)
		return ret;

	monitor->polling.reset_sent = true;
	monitor_do(pass, MONITOR_DUE_READ);
	if (!monitor->deflection.error && raster_monitor_tripped(chip))
		dev_warn_ratelimited(chip->dev, "the X-ray input is still high after the reset\n");

	return monitor->deflection.error;
}

/**
 * raster_monitor_xray_reset - reset an X-ray trip. Nothing else sends the reset pulse.
 * @chip: the deflection processor, not locked
 *
 * Return: 0 if the pulse was sent or there was no trip, or an error.
 */
int raster_monitor_xray_reset(struct raster_chip *chip)
{
	struct monitor_pass pass;
	int ret = -ENODEV;

	raster_lock(chip);
	if (raster_is_active(chip)) {
		monitor_begin_pass(&pass, chip);
		ret = monitor_reset_trip(&pass);
		monitor_end_pass(&pass);
	}
	raster_unlock(chip);

	return ret;
}
EXPORT_SYMBOL_GPL(raster_monitor_xray_reset);
