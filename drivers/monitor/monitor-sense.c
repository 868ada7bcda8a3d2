// SPDX-License-Identifier: GPL-2.0-only
/* Gathers the supervisor's inputs from the members of a monitor. */

#include "monitor.h"

/* After an edge of the lock pin, more are ignored for this long, or chatter would fill the bus. */
#define MONITOR_DEBOUNCE_MS	20

/* Returns whether a chip has long been silent, on a bus that neither hangs nor is stuck. */
bool monitor_is_not_acknowledged(const struct raster_chip *chip)
{
	return (chip->error == -ENXIO || chip->error == -EREMOTEIO) &&
	       raster_is_unreachable(chip) && raster_seems_switched_off(chip);
}

/* Senses the deflection processor's driver and its controls. Returns whether they have changed. */
static bool monitor_sense_request(const struct monitor_pass *pass)
{
	static const enum monitor_driver drivers[] = {
		[RASTER_ACTIVE] = MONITOR_ACTIVE,
		[RASTER_UNBINDING] = MONITOR_UNBINDING,
		[RASTER_POWERING_DOWN] = MONITOR_POWERING_DOWN,
		[RASTER_LAST_TRY] = MONITOR_LAST_TRY,
	};
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_situation *situation = &monitor->situation;
	struct raster_request request, old = situation->request;

	monitor_ops(pass, RASTER_DEFLECTION)->get_request(chip, &request);

	spin_lock(&monitor->lock);
	situation->driver = drivers[chip->phase];
	situation->request = request;
	if (request.oscillator != old.oscillator)
		situation->retuning = true;
	spin_unlock(&monitor->lock);

	return request.mode != old.mode || request.oscillator != old.oscillator ||
	       request.without_sync != old.without_sync;
}

/*
 * Senses the driver and the controls of the pass's chip in @role. Returns whether a change
 * calls for a status read.
 */
bool monitor_sense_driver(const struct monitor_pass *pass, enum raster_role role)
{
	struct raster_monitor *monitor = pass->monitor;

	if (role == RASTER_DEFLECTION)
		return monitor_sense_request(pass);

	if (role == RASTER_CHASSIS) {
		monitor_measure(pass);
		/* A coil that could not be switched off is tried again each time. */
		if (monitor->chassis.measurement.coil_on)
			set_bit(MONITOR_DUE_COIL, &monitor->due);
	} else {
		spin_lock(&monitor->lock);
		monitor->situation.amplifier_stopping = raster_powers_down(pass->chips[role]);
		spin_unlock(&monitor->lock);
	}

	return false;
}

/* Senses how the transfers to the deflection processor have gone, and the state of its 12 V. */
void monitor_sense_transfers(const struct monitor_pass *pass)
{
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	bool without_12v = !raster_supply_may_be_on(chip, RASTER_DEFLECTION_12V);
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_deflection_state *deflection = &monitor->deflection;
	struct monitor_situation *situation = &monitor->situation;

	spin_lock(&monitor->lock);
	if (!deflection->error)
		situation->contact = MONITOR_ANSWERS;
	else if (chip->error && raster_seems_switched_off(chip))
		situation->contact = MONITOR_SWITCHED_OFF;
	else
		situation->contact = MONITOR_SILENT;

	situation->unreachable = raster_is_unreachable(chip);
	deflection->absent = chip->absent;
	deflection->not_acknowledged = deflection->error && monitor_is_not_acknowledged(chip);
	deflection->without_12v = without_12v;
	if (chip->error)
		deflection->written = false;
	spin_unlock(&monitor->lock);
}

/* Switches the 5 V on if it is off, and reads the status once. Returns 0 or an error. */
static int monitor_try_read(const struct monitor_pass *pass, struct raster_status *status)
{
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	ktime_t began = ktime_get();
	int ret;

	*status = (struct raster_status){ };

	ret = raster_supply_on(chip, RASTER_DEFLECTION_5V);
	if (!ret)
		ret = monitor_ops(pass, RASTER_DEFLECTION)->read_status(chip, status);
	if (!ret && status->bus_stuck) {
		*status = (struct raster_status){ .bus_stuck = true };
		ret = -EIO;
	}

	return raster_detect_bus_hang(ret, began);
}

static enum monitor_xray monitor_next_xray(enum monitor_xray last, bool seen, bool after_reset)
{
	if (!seen)
		return after_reset ? MONITOR_XRAY_RESET : MONITOR_XRAY_CLEAR;

	return last == MONITOR_XRAY_SEEN || last == MONITOR_XRAY_CONFIRMED ?
	       MONITOR_XRAY_CONFIRMED : MONITOR_XRAY_SEEN;
}

/* Records the result of a status read that began at @began. */
static void monitor_record_status(const struct monitor_pass *pass,
				  const struct raster_status *status, int error, ktime_t began)
{
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_situation *situation = &monitor->situation;
	bool answered = !monitor->deflection.error;
	bool known;

	spin_lock(&monitor->lock);
	/* The monitor may have been switched on, or a stuck bus may have lost writes. */
	if (!error && !answered) {
		set_bit(RASTER_AMPLIFIER, &monitor->due);
		set_bit(RASTER_DEFLECTION, &monitor->due);
		monitor->chassis.check_at = 0;
		monitor_wake(pass, RASTER_AMPLIFIER);
		monitor_wake(pass, RASTER_CHASSIS);
	}

	monitor->deflection.status = *status;
	monitor->deflection.error = error;
	situation->sync = status->sync;
	situation->xray = monitor_next_xray(situation->xray, status->xray,
					    !error && monitor->polling.reset_sent);

	known = monitor->chassis.signal.known;
	monitor_signal_take_status(monitor, answered, began);
	if (known != monitor->chassis.signal.known)
		monitor_wake(pass, RASTER_CHASSIS);
	monitor_expanders_check_bus(monitor);
	spin_unlock(&monitor->lock);
}

/* Takes it that the deflection processor may hold its power-on values, with H drive on. */
static void monitor_suspect_dip(const struct monitor_pass *pass)
{
	pass->chips[RASTER_DEFLECTION]->needs_rewrite = true;

	spin_lock(&pass->monitor->lock);
	pass->monitor->deflection.written = false;
	spin_unlock(&pass->monitor->lock);
}

/* Reads the deflection processor's status, and works out when to read it next. */
void monitor_read_status(const struct monitor_pass *pass)
{
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_polling *polling = &monitor->polling;
	bool answered = !monitor->deflection.error;
	struct raster_status status;
	ktime_t began = ktime_get();
	int error;

	/* Let edges count again before the read, so that none is missed between the two. */
	if (polling->edges_ignored_until && !ktime_before(began, polling->edges_ignored_until)) {
		polling->edges_ignored_until = 0;
		atomic_set(&polling->edges_ignored, 0);
	}

	/* One glitch decides nothing. But it may have been a supply dip, which resets the chip. */
	error = monitor_try_read(pass, &status);
	if (error && error != -ETIMEDOUT && answered) {
		monitor_suspect_dip(pass);
		error = monitor_try_read(pass, &status);
	}

	/*
	 * The status can change what is written. After a failed write that waits for the retry,
	 * unless the lock has just been lost: B+ may still be up.
	 */
	if (!chip->error || (!error && monitor->situation.sync.h_locked && !status.sync.h_locked))
		set_bit(RASTER_DEFLECTION, &monitor->due);
	if (error)
		raster_record_failure(chip, error);
	else
		WRITE_ONCE(chip->absent, false);

	monitor_record_status(pass, &status, error, began);
	monitor_sense_transfers(pass);
	polling->reset_sent = false;
	polling->detection_due = true;

	/* After a failure count from now, so that a timeout is not followed by another at once. */
	polling->poll_at = ktime_add_ms(error ? ktime_get() : began,
					monitor->situation.request.poll_ms);

	/* One more read ends the debounce time, and picks up what the ignored edges signalled. */
	if (atomic_read(&polling->edges_ignored)) {
		if (!polling->edges_ignored_until)
			polling->edges_ignored_until = ktime_add_ms(ktime_get(),
								    MONITOR_DEBOUNCE_MS);
		polling->poll_at = min(polling->poll_at, polling->edges_ignored_until);
	}
}

/* Senses the chassis: its driver, its sync inputs and its outputs. Makes no transfer. */
void monitor_measure(const struct monitor_pass *pass)
{
	struct raster_chip *chip = pass->chips[RASTER_CHASSIS];
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_chassis_state *chassis = &monitor->chassis;
	bool again = READ_ONCE(chassis->signal.changed);
	struct raster_measurement measurement;

	monitor_ops(pass, RASTER_CHASSIS)->measure(chip, again, &measurement);

	spin_lock(&monitor->lock);
	chassis->measurement = measurement;
	chassis->active = chip->phase == RASTER_ACTIVE;
	chassis->unwritten = chip->needs_rewrite;
	chassis->unreachable = raster_is_unreachable(chip);
	spin_unlock(&monitor->lock);
}
