// SPDX-License-Identifier: GPL-2.0-only
/*
 * Passes the chassis's verdict to the deflection processor, and the deflection processor's
 * state back. The two have separate bus workers, so that an I/O expander that hangs cannot
 * delay the polling of the X-ray protection.
 */

#include <linux/export.h>

#include "raster-core.h"

/* How long the B+ rail is given to fall, after its code is lowered or H drive is stopped */
#define RASTER_B_PLUS_FALL_MS	100

/*
 * Has the member in @role poll as soon as possible. Call it with the monitor's spinlock held,
 * which keeps that member from leaving.
 */
static void raster_poll_member(struct raster_monitor *monitor, enum raster_role role)
{
	if (monitor->members[role])
		raster_timer_now(&monitor->members[role]->poll_timer);
}

/**
 * raster_set_verdict - publish a verdict; the deflection processor acts on a change at once
 * @chip: the chassis
 * @verdict: the verdict
 */
void raster_set_verdict(struct raster_chip *chip, enum raster_verdict verdict)
{
	struct raster_monitor *monitor = chip->monitor;

	spin_lock(&monitor->lock);
	if (verdict != monitor->verdict) {
		WRITE_ONCE(monitor->verdict, verdict);
		WRITE_ONCE(monitor->expanders.chassis_started, true);
		monitor->verdict_applied = false;
		raster_poll_member(monitor, RASTER_DEFLECTION);
	}
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_set_verdict);

/**
 * raster_get_verdict - get the chassis's verdict on the signal
 * @chip: a member of the monitor
 *
 * Return: the verdict.
 */
enum raster_verdict raster_get_verdict(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->verdict);
}
EXPORT_SYMBOL_GPL(raster_get_verdict);

/**
 * raster_set_deflection_state - publish the deflection processor's state after an update
 * @chip: the deflection processor, locked
 * @verdict: the verdict that the update was based on
 * @state: the state; this function fills in its members active and switched_on
 */
void raster_set_deflection_state(struct raster_chip *chip, enum raster_verdict verdict,
				 struct raster_deflection_state state)
{
	struct raster_monitor *monitor = chip->monitor;
	struct raster_deflection_state was;

	state.active = chip->active;
	state.switched_on = chip->active && !raster_seems_switched_off(chip);

	spin_lock(&monitor->lock);
	was = monitor->deflection;
	monitor->deflection = state;
	monitor->verdict_applied = verdict == monitor->verdict;
	if (state.b_plus_low && !was.b_plus_low)
		monitor->b_plus_fallen_at = ktime_add_ms(ktime_get(), RASTER_B_PLUS_FALL_MS);
	if (state.answers != was.answers)
		raster_poll_member(monitor, RASTER_CHASSIS);
	raster_expanders_bus_changed(monitor, &was);
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_set_deflection_state);

/**
 * raster_get_deflection_state - get the deflection processor's state after its last update
 * @chip: the chassis
 *
 * Return: the state, which is all false while the deflection processor's driver is not active.
 */
struct raster_deflection_state raster_get_deflection_state(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	struct raster_deflection_state state;

	spin_lock(&monitor->lock);
	state = monitor->deflection;
	spin_unlock(&monitor->lock);

	return state;
}
EXPORT_SYMBOL_GPL(raster_get_deflection_state);

/**
 * raster_safe_to_switch - check whether the S-capacitors and the width may be switched
 * @chip: the chassis, locked
 *
 * Return: true if video is blanked and B+ has fallen, and both stay so until the next verdict.
 */
bool raster_safe_to_switch(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	bool safe;

	spin_lock(&monitor->lock);
	safe = monitor->verdict_applied && monitor->deflection.b_plus_low &&
	       !monitor->video_may_be_on && ktime_after(ktime_get(), monitor->b_plus_fallen_at);
	spin_unlock(&monitor->lock);

	return safe;
}
EXPORT_SYMBOL_GPL(raster_safe_to_switch);
