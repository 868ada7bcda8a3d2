// SPDX-License-Identifier: GPL-2.0-only
/* Reports what the chassis has found: in the log, by the hwmon alarm and by poll(). */

#include <linux/sysfs.h>
#include <linux/units.h>

#include "chassis.h"

/* The last digits of a rate always fluctuate, so a smaller change than this is not notified. */
#define CHASSIS_NOTIFY_PERMILLE	1

/* Returns the word that status/state shows. */
const char *chassis_state_name(const struct chassis *ch, const struct raster_signal *signal)
{
	if (signal->refused)
		return "out-of-range";
	if (chassis_any_input_is(ch, CHASSIS_SILENT))
		return "no-signal";
	if (chassis_any_input_is(ch, CHASSIS_MEASURING) || signal->changed)
		return "measuring";

	return signal->switching ? "switching" : "running";
}

/* Returns the only hwmon alarm, which is raised while the signal is refused. */
static int chassis_get_alarm(struct raster_chip *chip, unsigned int index)
{
	return raster_monitor_signal(chip).refused;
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
		[RASTER_LINE] = "line_rate_hz",
		[RASTER_FRAME] = "frame_rate_mhz",
		[CHASSIS_NOTIFY_STATE] = "state",
		[CHASSIS_NOTIFY_SIGNAL] = "signal",
	};

	if (item != CHASSIS_NOTIFY_ALARM)
		sysfs_notify(&chip->dev->kobj, "status", files[item]);
	else
		raster_hwmon_notify(chip, 0);
}

/* Logs a new fault on one input, and notifies user space if its rate has changed. */
static void chassis_report_input(struct chassis *ch, enum raster_axis axis, bool disconnected)
{
	struct chassis_input *input = &ch->inputs[axis];
	const struct chassis_meter *meter = &input->meter;
	const char *name = axis == RASTER_LINE ? "H" : "V";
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
	else if (disconnected && !ch->reported_signal.disconnected[axis])
		dev_warn_ratelimited(dev, "the KB2512 has %s sync and this input has none: refused\n",
				     name);
	input->reported_state = meter->state;

	if (chassis_rates_differ(meter->millihz, input->reported_millihz,
				 CHASSIS_NOTIFY_PERMILLE)) {
		input->reported_millihz = meter->millihz;
		raster_notify(&ch->chip, axis);
		raster_notify(&ch->chip, CHASSIS_NOTIFY_SIGNAL);
	}
}

/* Logs what has changed since the last call, and notifies user space. */
void chassis_report(struct raster_chip *chip)
{
	struct raster_signal signal = raster_monitor_signal(chip);
	struct chassis *ch = to_chassis(chip);
	const char *state = chassis_state_name(ch, &signal);

	for (unsigned int axis = 0; axis < RASTER_NUM_AXES; axis++)
		chassis_report_input(ch, axis, signal.disconnected[axis]);

	if (state != ch->reported_state)
		raster_notify(chip, CHASSIS_NOTIFY_STATE);
	if (signal.known != ch->reported_signal.known)
		raster_notify(chip, CHASSIS_NOTIFY_SIGNAL);
	if (signal.refused != ch->reported_signal.refused)
		raster_notify(chip, CHASSIS_NOTIFY_ALARM);

	ch->reported_state = state;
	ch->reported_signal = signal;
}
