// SPDX-License-Identifier: GPL-2.0-only
/* Reports what the chassis has found: in the log, by the hwmon alarm and by poll(). */

#include <linux/sysfs.h>
#include <linux/units.h>

#include "chassis.h"

/* The last digits of a rate always fluctuate, so a smaller change than this is not notified. */
#define CHASSIS_NOTIFY_PERMILLE	1

/* Returns the word that status/state shows. */
const char *chassis_state_name(const struct chassis *ch)
{
	if (ch->verdict == RASTER_VERDICT_REFUSED)
		return "out-of-range";
	if (chassis_any_input_is(ch, CHASSIS_SILENT))
		return "no-signal";
	if (chassis_any_input_is(ch, CHASSIS_MEASURING) || ch->verdict == RASTER_VERDICT_NO_DRIVER)
		return "measuring";
	if (ch->verdict == RASTER_VERDICT_SWITCHING || ch->verdict == RASTER_VERDICT_NOT_READY)
		return "switching";

	return "running";
}

/* Returns the only hwmon alarm, which is raised while the signal is refused. */
static int chassis_get_alarm(struct raster_chip *chip, unsigned int index)
{
	return READ_ONCE(to_chassis(chip)->reported_alarm);
}

const struct raster_hwmon_info chassis_hwmon = {
	.name = "raster_chassis",
	.alarms = { { .label = "Sync range" } },
	.get_alarm = chassis_get_alarm,
};

/* Wakes the programs that poll() the sysfs or hwmon file of @item. */
void chassis_notify(struct raster_chip *chip, unsigned int item)
{
	static const char * const files[] = {
		[CHASSIS_LINE] = "line_rate_hz",
		[CHASSIS_FRAME] = "frame_rate_mhz",
		[CHASSIS_NOTIFY_STATE] = "state",
	};

	if (item != CHASSIS_NOTIFY_ALARM)
		sysfs_notify(&chip->dev->kobj, "status", files[item]);
	else
		raster_hwmon_notify(chip, 0);
}

/* Logs a new fault on one input, and notifies user space if its rate has changed. */
static void chassis_report_input(struct chassis *ch, enum chassis_axis axis)
{
	struct chassis_input *input = &ch->inputs[axis];
	const struct chassis_meter *meter = &input->meter;
	const char *name = axis == CHASSIS_LINE ? "H" : "V";
	bool changed = meter->state != input->reported_state;
	struct device *dev = ch->chip.dev;

	if (changed && meter->state == CHASSIS_TOO_FAST)
		dev_warn_ratelimited(dev, "%s sync is far too fast, or the input is floating: interrupt masked\n",
				     name);
	else if (changed && meter->state == CHASSIS_NOISY)
		dev_warn_ratelimited(dev, "%s sync has no regular rate: is the input floating?\n",
				     name);
	else if (changed && meter->state == CHASSIS_STEADY && meter->refused)
		dev_warn_ratelimited(dev, "%s sync at %lu Hz is outside %lu to %lu Hz: refused\n",
				     name, DIV_ROUND_CLOSEST(meter->millihz, MILLI),
				     meter->limits.min / MILLI, meter->limits.max / MILLI);
	else if (input->disconnected && !input->reported_disconnected)
		dev_warn_ratelimited(dev, "the KB2512 has %s sync and this input has none: refused\n",
				     name);
	input->reported_state = meter->state;
	input->reported_disconnected = input->disconnected;

	if (chassis_rates_differ(meter->millihz, input->reported_millihz,
				 CHASSIS_NOTIFY_PERMILLE)) {
		input->reported_millihz = meter->millihz;
		raster_notify(&ch->chip, axis);
	}
}

/*
 * Logs what has changed, and notifies user space. Call it after the verdict has been published,
 * because a serial console can take milliseconds.
 */
void chassis_report_changes(struct chassis *ch)
{
	bool alarm = ch->verdict == RASTER_VERDICT_REFUSED;
	const char *state = chassis_state_name(ch);

	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++)
		chassis_report_input(ch, axis);

	if (state != ch->reported_state)
		raster_notify(&ch->chip, CHASSIS_NOTIFY_STATE);
	if (alarm != ch->reported_alarm)
		raster_notify(&ch->chip, CHASSIS_NOTIFY_ALARM);

	ch->reported_state = state;
	WRITE_ONCE(ch->reported_alarm, alarm);
}
