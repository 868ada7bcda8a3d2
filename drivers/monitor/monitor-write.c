// SPDX-License-Identifier: GPL-2.0-only
/* Carries out the supervisor's decision in the one safe order, and records what has arrived. */

#include <linux/jiffies.h>
#include <linux/string.h>

#include "monitor.h"

/* How long to wait for an amplifier on another bus; its longest transfer takes 2 ms. */
#define MONITOR_AMPLIFIER_WAIT_MS	20

static bool monitor_write_is_due(const struct monitor_pass *pass, enum raster_role role)
{
	return pass->chips[role] && test_bit(role, &pass->monitor->due);
}

/*
 * Begins the write of the chip in @role, and returns the outputs for it. Call it with the
 * monitor's spinlock held. From then on another thread may decide again, so whatever the write
 * may switch on has to be recorded under that same lock.
 */
static struct raster_outputs monitor_begin_write(struct raster_monitor *monitor,
						 enum raster_role role)
{
	clear_bit(role, &monitor->due);

	return monitor->decision.outputs;
}

/*
 * Has a driver write its chip. It gets a copy of the controls, since the holds override them.
 * @doubt is as for monitor_end_write().
 */
static int monitor_call_write(const struct monitor_pass *pass, enum raster_role role,
			      const struct raster_outputs *outputs, int doubt)
{
	struct raster_chip *chip = pass->chips[role];
	int val[RASTER_MAX_FIELDS];
	int ret;

	memcpy(val, chip->val, sizeof(val));
	ret = monitor_ops(pass, role)->write(chip, val, outputs);
	raster_trace_write(chip, val, ret ?: doubt);

	return ret;
}

/*
 * Records that a write which began at @began has ended with @result. @doubt is an error if the
 * write may not have arrived even though it seems to have.
 */
static void monitor_end_write(const struct monitor_pass *pass, enum raster_role role, int result,
			      int doubt, ktime_t began)
{
	result = raster_detect_bus_hang(result, began);
	pass->monitor->members[role].result = result;
	raster_record_update(pass->chips[role], result ?: doubt, began);
}

/* Returns what an update of the amplifier has shown about its video. */
static enum monitor_video monitor_video_after_write(const struct raster_chip *chip, bool blanked)
{
	if (blanked)
		return MONITOR_VIDEO_OFF;
	if (!raster_is_unreachable(chip))
		return MONITOR_VIDEO_ON;

	/* A chip that has never answered in several tries is taken to have no supply. */
	return chip->absent ? MONITOR_VIDEO_OFF : MONITOR_VIDEO_STUCK;
}

/* Switches the amplifier's supply, and writes it if it may have one. Returns whether it may. */
static bool monitor_send_to_amplifier(const struct monitor_pass *pass,
				      const struct raster_outputs *outputs, bool powered)
{
	struct raster_chip *chip = pass->chips[RASTER_AMPLIFIER];
	enum raster_switch supply = outputs->amplifier.supply;
	/* On a bus that is stuck low every byte seems to be acknowledged. */
	bool stuck = pass->chips[RASTER_DEFLECTION] && pass->monitor->deflection.status.bus_stuck;
	ktime_t began = ktime_get();
	int ret = 0;

	if (supply == RASTER_ON) {
		ret = raster_supply_on(chip, RASTER_AMPLIFIER_12V);
		powered = powered || !ret;
	}
	if (powered && !ret)
		ret = monitor_call_write(pass, RASTER_AMPLIFIER, outputs, stuck ? -EIO : 0);
	if (supply == RASTER_OFF) {
		raster_supply_off(chip, RASTER_AMPLIFIER_12V);
		powered = raster_supply_may_be_on(chip, RASTER_AMPLIFIER_12V);
		if (!powered)
			ret = 0;
	}

	if (!powered)
		chip->needs_rewrite = true;
	monitor_end_write(pass, RASTER_AMPLIFIER, ret, powered && stuck ? -EIO : 0, began);

	return powered;
}

static void monitor_write_amplifier(const struct monitor_pass *pass)
{
	struct raster_chip *chip = pass->chips[RASTER_AMPLIFIER];
	bool powered = raster_supply_may_be_on(chip, RASTER_AMPLIFIER_12V);
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_amplifier *amplifier = &monitor->amplifier;
	struct raster_outputs outputs;

	spin_lock(&monitor->lock);
	outputs = monitor_begin_write(monitor, RASTER_AMPLIFIER);
	/* The chip powers up with video on. */
	if (outputs.amplifier.video || (outputs.amplifier.supply == RASTER_ON && !powered))
		amplifier->video = MONITOR_VIDEO_ON;
	spin_unlock(&monitor->lock);

	if (outputs.amplifier.video || !powered)
		amplifier->blanked = false;

	powered = monitor_send_to_amplifier(pass, &outputs, powered);
	if (!powered) {
		chip->needs_rewrite = true;
		amplifier->blanked = false;
	} else if (!chip->error) {
		WRITE_ONCE(chip->absent, false);
		amplifier->blanked = !outputs.amplifier.video;
	}

	spin_lock(&monitor->lock);
	amplifier->video = monitor_video_after_write(chip, amplifier->blanked || !powered);
	amplifier->video_known = true;
	amplifier->silent = !powered || monitor_is_not_acknowledged(chip);
	/* Everything else waits for blanking, so that is tried again at once. */
	if (!outputs.amplifier.video && amplifier->video == MONITOR_VIDEO_ON)
		set_bit(RASTER_AMPLIFIER, &monitor->due);
	spin_unlock(&monitor->lock);

	if (!outputs.amplifier.video)
		wake_up(&amplifier->written);
}

/*
 * Waits briefly until an amplifier on another bus has been blanked, or has failed to be. If it
 * takes longer, its bus hangs. Returns false if there was nothing to wait for.
 */
bool monitor_wait_for_amplifier(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_amplifier *amplifier = &monitor->amplifier;

	if (pass->chips[RASTER_AMPLIFIER] || READ_ONCE(amplifier->video) != MONITOR_VIDEO_ON)
		return false;

	wait_event_timeout(amplifier->written, READ_ONCE(amplifier->video) != MONITOR_VIDEO_ON,
			   msecs_to_jiffies(MONITOR_AMPLIFIER_WAIT_MS) + 1);

	spin_lock(&monitor->lock);
	if (amplifier->video == MONITOR_VIDEO_ON)
		amplifier->video = MONITOR_VIDEO_STUCK;
	spin_unlock(&monitor->lock);

	return true;
}

/*
 * The loss of the 12 V clears the chip's X-ray latch, and the trip would be forgotten. So the 12 V
 * stays if H drive is known to be off without that: the write has arrived after all, or the latch
 * has stopped it and a second read has yet to confirm the trip.
 */
static bool monitor_may_cut_12v(const struct raster_monitor *monitor)
{
	if (monitor->situation.xray == MONITOR_XRAY_SEEN)
		return false;

	return monitor->members[RASTER_DEFLECTION].result || monitor->deflection.status.bus_stuck;
}

/* Writes the deflection processor, and then switches its 12 V. */
static void monitor_send_to_deflection(const struct monitor_pass *pass,
				       const struct raster_outputs *outputs)
{
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	enum raster_switch supply = outputs->deflection.supply;
	int read_error = pass->monitor->deflection.error;
	ktime_t began = ktime_get();
	int ret;

	/* Send every register before the 12 V comes on. */
	if (supply == RASTER_ON && !raster_supply_may_be_on(chip, RASTER_DEFLECTION_12V))
		chip->needs_rewrite = true;

	/* A write would tell nothing new about a chip that has never answered, or a hung bus. */
	chip->next_step_at = 0;
	if (chip->absent || read_error == -ETIMEDOUT) {
		pass->monitor->members[RASTER_DEFLECTION].result = read_error;
	} else {
		ret = monitor_call_write(pass, RASTER_DEFLECTION, outputs, read_error);
		if (!ret && !read_error && supply == RASTER_ON)
			ret = raster_supply_on(chip, RASTER_DEFLECTION_12V);
		monitor_end_write(pass, RASTER_DEFLECTION, ret, read_error, began);
	}

	if (supply == RASTER_OFF && monitor_may_cut_12v(pass->monitor))
		raster_supply_off(chip, RASTER_DEFLECTION_12V);
}

static void monitor_write_deflection(const struct monitor_pass *pass)
{
	struct raster_chip *chip = pass->chips[RASTER_DEFLECTION];
	struct raster_monitor *monitor = pass->monitor;
	unsigned int supplies = chip->supplies_on;
	struct raster_outputs outputs;
	bool worked = !chip->error;

	spin_lock(&monitor->lock);
	outputs = monitor_begin_write(monitor, RASTER_DEFLECTION);
	if (outputs.deflection.supply == RASTER_ON)
		monitor->deflection.without_12v = false;
	spin_unlock(&monitor->lock);

	monitor_send_to_deflection(pass, &outputs);

	if (!chip->error && monitor->polling.reset_stuck) {
		dev_notice(chip->dev, "the X-ray reset bit is released\n");
		monitor->polling.reset_stuck = false;
	}

	/* A write that fails may be the first sign of a lost supply. */
	if (chip->error && worked)
		set_bit(MONITOR_DUE_READ, &monitor->due);

	spin_lock(&monitor->lock);
	monitor->deflection.written = !chip->error && !test_bit(RASTER_DEFLECTION, &monitor->due);
	monitor->deflection.b_plus_rising = chip->next_step_at;
	if (!chip->error)
		monitor->situation.retuning = false;
	/* The amplifier may be on the same 12 V. */
	if (supplies != chip->supplies_on) {
		set_bit(RASTER_AMPLIFIER, &monitor->due);
		monitor_wake(pass, RASTER_AMPLIFIER);
	}
	spin_unlock(&monitor->lock);

	monitor_sense_transfers(pass);
}

/* Writes the PWMs, and then the S-capacitor switches if they are due. */
static void monitor_write_chassis(const struct monitor_pass *pass)
{
	const struct raster_member_ops *ops = monitor_ops(pass, RASTER_CHASSIS);
	struct raster_chip *chip = pass->chips[RASTER_CHASSIS];
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_chassis_state *chassis = &monitor->chassis;
	struct raster_outputs outputs;
	ktime_t began;
	bool switches;
	int band, ret;

	spin_lock(&monitor->lock);
	outputs = monitor_begin_write(monitor, RASTER_CHASSIS);
	band = chassis->band;
	switches = monitor_has_to_switch(monitor);
	if (switches)
		chassis->measurement.band = RASTER_NO_BAND;
	spin_unlock(&monitor->lock);

	began = ktime_get();
	ret = monitor_call_write(pass, RASTER_CHASSIS, &outputs, 0);
	if (!ret && switches)
		ret = ops->switch_capacitors(chip, band, outputs.chassis.capacitors);
	if (!ret)
		WRITE_ONCE(chip->absent, false);
	monitor_end_write(pass, RASTER_CHASSIS, ret, 0, began);

	monitor_measure(pass);
}

static void monitor_write_coil(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;
	bool on;

	spin_lock(&monitor->lock);
	clear_bit(MONITOR_DUE_COIL, &monitor->due);
	on = monitor->decision.outputs.chassis.degauss;
	spin_unlock(&monitor->lock);

	monitor_ops(pass, RASTER_CHASSIS)->set_degauss(pass->chips[RASTER_CHASSIS], on);
	monitor_measure(pass);
}

/* Returns whether the amplifier is to be blanked before anything else is written. */
static bool monitor_must_blank_first(const struct monitor_pass *pass)
{
	/* A chip that has just held the bus for a second would only do that again. */
	return monitor_write_is_due(pass, RASTER_AMPLIFIER) &&
	       !READ_ONCE(pass->monitor->decision.outputs.amplifier.video) &&
	       pass->chips[RASTER_AMPLIFIER]->error != -ETIMEDOUT;
}

/*
 * Makes the first write that is due, in the safe order. Returns false if there is none. The
 * supervisor decides again before the next, since each write may allow another step.
 */
bool monitor_write_next(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;

	if (pass->chips[RASTER_DEFLECTION] && READ_ONCE(monitor->decision.stop_blocked) &&
	    monitor_wait_for_amplifier(pass))
		return true;

	if (monitor_must_blank_first(pass))
		monitor_write_amplifier(pass);
	else if (monitor_write_is_due(pass, RASTER_DEFLECTION))
		monitor_write_deflection(pass);
	else if (pass->chips[RASTER_CHASSIS] && test_bit(MONITOR_DUE_COIL, &monitor->due))
		monitor_write_coil(pass);
	else if (monitor_write_is_due(pass, RASTER_CHASSIS))
		monitor_write_chassis(pass);
	else if (monitor_write_is_due(pass, RASTER_AMPLIFIER))
		monitor_write_amplifier(pass);
	else
		return false;

	return true;
}
