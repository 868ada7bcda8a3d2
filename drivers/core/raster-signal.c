// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a monitor's chassis and its deflection tell each other. They have separate
 * lanes, so that an I/O expander that hangs cannot delay the X-ray watch.
 */

#include <linux/export.h>

#include "raster-core.h"

/* How long the B+ rail is given to fall, after its code has or H drive has stopped */
#define RASTER_B_PLUS_FALL_MS	100

/* With the monitor's spinlock held, which keeps the member from leaving */
static void raster_wake(struct raster_monitor *monitor, enum raster_role role)
{
	if (monitor->members[role])
		raster_timer_now(&monitor->members[role]->poll);
}

/**
 * raster_set_signal - give the deflection a verdict, on which it acts at once
 * @chip: the chassis
 * @signal: the verdict
 */
void raster_set_signal(struct raster_chip *chip, enum raster_signal signal)
{
	struct raster_monitor *monitor = chip->monitor;

	spin_lock(&monitor->lock);
	if (signal != monitor->signal) {
		WRITE_ONCE(monitor->signal, signal);
		WRITE_ONCE(monitor->expanders.chassis_started, true);
		monitor->obeyed = false;
		raster_wake(monitor, RASTER_DEFLECTION);
	}
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_set_signal);

/**
 * raster_signal - the chassis's verdict
 * @chip: a member of the monitor
 *
 * Return: the verdict.
 */
enum raster_signal raster_signal(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->signal);
}
EXPORT_SYMBOL_GPL(raster_signal);

/**
 * raster_set_deflection - tell the chassis how an update of the deflection has ended
 * @chip: the deflection, locked
 * @signal: the verdict that the update went by
 * @state: the deflection's state; the core fills in its first two members
 */
void raster_set_deflection(struct raster_chip *chip, enum raster_signal signal,
			   struct raster_deflection state)
{
	struct raster_monitor *monitor = chip->monitor;
	struct raster_deflection was;

	state.running = chip->running;
	state.switched_on = chip->running && !raster_lost(chip);

	spin_lock(&monitor->lock);
	was = monitor->deflection;
	monitor->deflection = state;
	monitor->obeyed = signal == monitor->signal;
	if (state.b_plus_low && !was.b_plus_low)
		monitor->b_plus_fallen = ktime_add_ms(ktime_get(), RASTER_B_PLUS_FALL_MS);
	if (state.answers != was.answers)
		raster_wake(monitor, RASTER_CHASSIS);
	raster_expanders_follow(monitor, &was);
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_set_deflection);

/**
 * raster_get_deflection - the deflection's state after its last update
 * @chip: the chassis
 *
 * Return: the state; all false while the deflection's driver does not run.
 */
struct raster_deflection raster_get_deflection(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	struct raster_deflection state;

	spin_lock(&monitor->lock);
	state = monitor->deflection;
	spin_unlock(&monitor->lock);

	return state;
}
EXPORT_SYMBOL_GPL(raster_get_deflection);

/**
 * raster_safe_to_switch - whether the line stage may be switched
 * @chip: the chassis, locked
 *
 * Return: true if video is blank and B+ has fallen, and both stay so until the next verdict.
 */
bool raster_safe_to_switch(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	bool safe;

	spin_lock(&monitor->lock);
	safe = monitor->obeyed && monitor->deflection.b_plus_low && !monitor->lit &&
	       ktime_after(ktime_get(), monitor->b_plus_fallen);
	spin_unlock(&monitor->lock);

	return safe;
}
EXPORT_SYMBOL_GPL(raster_safe_to_switch);
