// SPDX-License-Identifier: GPL-2.0-only
/* Tells users what the chassis has found: the log, the alarm and poll(). */

#include <linux/sysfs.h>
#include <linux/units.h>

#include "chassis.h"

/* In thousandths. The last digits of a rate never rest, and wake nobody. */
#define CHASSIS_NEWS_STEP	1

const char *chassis_state_name(const struct chassis *ch)
{
	if (ch->signal == RASTER_SIGNAL_REFUSED)
		return "out-of-range";
	if (chassis_any(ch, CHASSIS_SILENT))
		return "no-signal";
	if (chassis_any(ch, CHASSIS_MEASURING) || ch->signal == RASTER_SIGNAL_UNGUARDED)
		return "measuring";
	if (ch->signal == RASTER_SIGNAL_SWITCHING || ch->signal == RASTER_SIGNAL_UNREADY)
		return "switching";

	return "running";
}

void chassis_announce(struct raster_chip *chip, unsigned int item)
{
	static const char * const files[] = {
		[CHASSIS_LINE] = "line_rate_hz",
		[CHASSIS_FRAME] = "frame_rate_mhz",
		[CHASSIS_NEWS_STATE] = "state",
	};

	if (item != CHASSIS_NEWS_ALARM)
		sysfs_notify(&chip->dev->kobj, "status", files[item]);
	else if (IS_ENABLED(CONFIG_HWMON))
		chassis_hwmon_notify(to_chassis(chip));
}

static void chassis_report_input(struct chassis *ch, enum chassis_axis axis)
{
	struct chassis_input *input = &ch->inputs[axis];
	const struct chassis_meter *meter = &input->meter;
	const char *name = axis == CHASSIS_LINE ? "H" : "V";
	bool changed = meter->phase != input->shown_phase;
	struct device *dev = ch->chip.dev;

	if (changed && meter->phase == CHASSIS_TOO_FAST)
		dev_warn_ratelimited(dev, "%s sync is far too fast, or floats: masked\n", name);
	else if (changed && meter->phase == CHASSIS_NOISY)
		dev_warn_ratelimited(dev, "%s sync keeps to no rate: is the input floating?\n",
				     name);
	else if (changed && meter->phase == CHASSIS_STEADY && meter->refused)
		dev_warn_ratelimited(dev, "%s sync at %lu Hz is outside %lu to %lu Hz: refused\n",
				     name, DIV_ROUND_CLOSEST(meter->mhz, MILLI),
				     meter->limits.min / MILLI, meter->limits.max / MILLI);
	else if (input->disconnected && !input->shown_disconnected)
		dev_warn_ratelimited(dev, "the KB2512 has %s sync and this input has none: refused\n",
				     name);
	input->shown_phase = meter->phase;
	input->shown_disconnected = input->disconnected;

	if (chassis_apart(meter->mhz, input->shown_mhz, CHASSIS_NEWS_STEP)) {
		input->shown_mhz = meter->mhz;
		raster_announce(&ch->chip, axis);
	}
}

/* Call it after the verdict has gone out: a serial console can take milliseconds. */
void chassis_report(struct chassis *ch)
{
	bool alarm = ch->signal == RASTER_SIGNAL_REFUSED;
	const char *state = chassis_state_name(ch);

	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++)
		chassis_report_input(ch, axis);

	if (state != ch->shown_state)
		raster_announce(&ch->chip, CHASSIS_NEWS_STATE);
	if (alarm != ch->shown_alarm)
		raster_announce(&ch->chip, CHASSIS_NEWS_ALARM);

	ch->shown_state = state;
	WRITE_ONCE(ch->shown_alarm, alarm);
}
