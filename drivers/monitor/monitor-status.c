// SPDX-License-Identifier: GPL-2.0-only
/* Tells the members' drivers what the supervisor knows, for their status files. */

#include <linux/export.h>
#include <linux/sysfs.h>

#include "monitor.h"

/**
 * raster_monitor_state - get the word for a monitor's state
 * @chip: the deflection processor
 *
 * Return: one of the words of the KB2512's status/state. Equal words have the same address.
 */
const char *raster_monitor_state(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->state.name);
}
EXPORT_SYMBOL_GPL(raster_monitor_state);

/**
 * raster_monitor_state_age_ms - get how long a monitor's state has lasted
 * @chip: the deflection processor
 *
 * Return: the time in milliseconds, including any that the system was suspended.
 */
s64 raster_monitor_state_age_ms(struct raster_chip *chip)
{
	s64 ms;

	spin_lock(&chip->monitor->lock);
	ms = ktime_ms_delta(ktime_get_boottime(), chip->monitor->state.since);
	spin_unlock(&chip->monitor->lock);

	return ms;
}
EXPORT_SYMBOL_GPL(raster_monitor_state_age_ms);

/**
 * raster_monitor_h_drive - get what H drive is known to be doing
 * @chip: a member of the monitor
 *
 * Return: "on", "off" or "unknown".
 */
const char *raster_monitor_h_drive(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	enum raster_switch h_drive = RASTER_KEEP;

	spin_lock(&monitor->lock);
	if (monitor->deflection.without_12v)
		h_drive = RASTER_OFF;
	else if (monitor->deflection.written)
		h_drive = monitor->decision.outputs.deflection.h_drive;
	spin_unlock(&monitor->lock);

	if (h_drive == RASTER_KEEP)
		return "unknown";

	return h_drive == RASTER_ON ? "on" : "off";
}
EXPORT_SYMBOL_GPL(raster_monitor_h_drive);

/**
 * raster_monitor_heartbeat - get what the heartbeat is doing
 * @chip: a member of the monitor
 *
 * Return: "on", "off", or "none" if the board has no heartbeat pin.
 */
const char *raster_monitor_heartbeat(struct raster_chip *chip)
{
	struct raster_monitor *monitor = chip->monitor;
	const char *word = "none";

	spin_lock(&monitor->lock);
	if (monitor->situation.request.has_heartbeat)
		word = monitor_sense_heartbeat(monitor) == MONITOR_HEARTBEAT_STEADY ? "on" : "off";
	spin_unlock(&monitor->lock);

	return word;
}
EXPORT_SYMBOL_GPL(raster_monitor_heartbeat);

/**
 * raster_monitor_tripped - check for an X-ray trip
 * @chip: a member of the monitor
 *
 * Return: true if a trip has been confirmed, and not yet reset.
 */
bool raster_monitor_tripped(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->decision.tripped);
}
EXPORT_SYMBOL_GPL(raster_monitor_tripped);

/**
 * raster_monitor_blanks - check whether the supervisor keeps the video blanked
 * @chip: a member of the monitor
 *
 * Return: true if it does.
 */
bool raster_monitor_blanks(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->decision.stage) != MONITOR_RUNNING;
}
EXPORT_SYMBOL_GPL(raster_monitor_blanks);

/**
 * raster_monitor_bus_stuck - check whether the deflection processor's bus seems stuck low
 * @chip: a member of the monitor
 *
 * Return: true if the last status read suggests that.
 */
bool raster_monitor_bus_stuck(struct raster_chip *chip)
{
	return READ_ONCE(chip->monitor->deflection.status.bus_stuck);
}
EXPORT_SYMBOL_GPL(raster_monitor_bus_stuck);

/**
 * raster_monitor_signal - get what is known about the sync signal
 * @chip: a member of the monitor
 *
 * Return: the signal, with all its members from one moment.
 */
struct raster_signal raster_monitor_signal(struct raster_chip *chip)
{
	struct raster_signal signal;

	spin_lock(&chip->monitor->lock);
	signal = chip->monitor->chassis.signal;
	spin_unlock(&chip->monitor->lock);

	return signal;
}
EXPORT_SYMBOL_GPL(raster_monitor_signal);

/**
 * raster_member_show - print a member's device name for sysfs
 * @chip: any member of the monitor
 * @role: the role of the member to print
 * @buf: the sysfs buffer
 *
 * A member that has no driver gives an empty line. The exception is the deflection processor,
 * whose last name is kept because programs name the chassis after it.
 *
 * Return: the number of bytes written to @buf.
 */
ssize_t raster_member_show(struct raster_chip *chip, enum raster_role role, char *buf)
{
	struct raster_monitor *monitor = chip->monitor;
	const char *name = "";
	ssize_t len;

	spin_lock(&monitor->lock);
	if (role == RASTER_DEFLECTION)
		name = monitor->deflection_device;
	else if (monitor->members[role].chip)
		name = dev_name(monitor->members[role].chip->dev);
	len = sysfs_emit(buf, "%s\n", name);
	spin_unlock(&monitor->lock);

	return len;
}
EXPORT_SYMBOL_GPL(raster_member_show);

/**
 * raster_config_error_show - print the mistake in firmware that keeps H drive off, for sysfs
 * @chip: the deflection processor
 * @buf: the sysfs buffer
 *
 * That is its own, or else the one that has failed the chassis's probe, or an empty line.
 *
 * Return: the number of bytes written to @buf.
 */
ssize_t raster_config_error_show(struct raster_chip *chip, char *buf)
{
	struct raster_monitor *monitor = chip->monitor;
	const char *text = chip->config_error;
	ssize_t len;

	spin_lock(&monitor->lock);
	if (!text[0] && monitor->situation.signal == MONITOR_NO_CHASSIS_DRIVER)
		text = monitor->chassis.config_error;
	len = sysfs_emit(buf, "%s\n", text);
	spin_unlock(&monitor->lock);

	return len;
}
EXPORT_SYMBOL_GPL(raster_config_error_show);
