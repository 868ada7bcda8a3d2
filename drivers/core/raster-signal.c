// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a monitor's chassis and its deflection tell each other. They have separate
 * lanes, so that an I/O expander that hangs cannot delay the X-ray watch.
 */

#include <linux/export.h>

#include "raster-core.h"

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
		monitor->calm = false;
		raster_wake(monitor, RASTER_DEFLECTION);
	}
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_set_signal);

/**
 * raster_expect_chassis - say whether the monitor is to have a chassis
 * @chip: the deflection, which has joined and has yet to start
 * @described: firmware describes one
 */
void raster_expect_chassis(struct raster_chip *chip, bool described)
{
	struct raster_monitor *monitor = chip->monitor;

	spin_lock(&monitor->lock);
	if (!monitor->members[RASTER_CHASSIS])
		WRITE_ONCE(monitor->signal,
			   described ? RASTER_SIGNAL_UNGUARDED : RASTER_SIGNAL_NO_CHASSIS);
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_expect_chassis);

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
 * raster_signal_obeyed - end an update of the deflection
 * @chip: the deflection, locked
 * @signal: the verdict that the update went by
 * @calm: B+ has surely been lowered, and stays so for as long as that verdict stands
 */
void raster_signal_obeyed(struct raster_chip *chip, enum raster_signal signal, bool calm)
{
	struct raster_monitor *monitor = chip->monitor;
	bool live = chip->running && !raster_lost(chip);

	spin_lock(&monitor->lock);
	calm &= signal == monitor->signal;
	if (live != monitor->live || (calm && !monitor->calm))
		raster_wake(monitor, RASTER_CHASSIS);
	WRITE_ONCE(monitor->live, live);
	monitor->calm = calm;
	spin_unlock(&monitor->lock);
}
EXPORT_SYMBOL_GPL(raster_signal_obeyed);

/**
 * raster_live - whether the monitor is switched on and supervised
 * @chip: a member of the monitor
 *
 * Return: true if the deflection's driver runs, and its chip answers.
 */
bool raster_live(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->live);
}
EXPORT_SYMBOL_GPL(raster_live);

/**
 * raster_calm - whether the line stage may be switched
 * @chip: the chassis, locked
 *
 * Return: true if video is blank and B+ is safe, until the next verdict.
 */
bool raster_calm(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	bool calm;

	spin_lock(&monitor->lock);
	calm = monitor->calm && !monitor->lit;
	spin_unlock(&monitor->lock);

	return calm;
}
EXPORT_SYMBOL_GPL(raster_calm);
