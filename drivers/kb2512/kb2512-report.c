// SPDX-License-Identifier: GPL-2.0-only
/* Reports the KB2512's status and its monitor's state: in the log, by events, poll() and hwmon. */

#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "kb2512.h"

/* The items for raster_notify(). Lower numbers are the indexes of the status controls. */
#define KB2512_NOTIFY_STATE	KB2512_NUM_STATUS
#define KB2512_NOTIFY_POLARITY	(KB2512_NUM_STATUS + 1)

#define KB2512_POLL_MIN_MS	10
#define KB2512_POLL_MAX_MS	10000

/* Returns whether a hwmon alarm is raised, or an error. A lock's alarm means that it is missing. */
static int kb2512_get_alarm(struct raster_chip *chip, unsigned int index)
{
	int flag = kb2512_read_flag(to_kb2512(chip), index);

	if (flag < 0)
		return flag;

	return index == KB2512_XRAY ? flag : !flag;
}

static unsigned int kb2512_get_poll_interval(struct raster_chip *chip)
{
	return READ_ONCE(to_kb2512(chip)->poll_ms);
}

static void kb2512_set_poll_interval(struct raster_chip *chip, long ms)
{
	WRITE_ONCE(to_kb2512(chip)->poll_ms, clamp_val(ms, KB2512_POLL_MIN_MS, KB2512_POLL_MAX_MS));
	raster_monitor_poll_soon(chip);
}

const struct raster_hwmon_info kb2512_hwmon = {
	.name = "kb2512",
	/* The sensors program prints these as "H lock: N/A ALARM". */
	.alarms = {
		[KB2512_H_LOCK] = { .label = "H lock" },
		[KB2512_V_LOCK] = { .label = "V lock" },
		[KB2512_XRAY] = { .label = "X-ray", .critical = true },
	},
	.get_alarm = kb2512_get_alarm,
	.get_interval = kb2512_get_poll_interval,
	.set_interval = kb2512_set_poll_interval,
};

/* Wakes the programs that poll() the sysfs or hwmon files of @item. */
void kb2512_notify(struct raster_chip *chip, unsigned int item)
{
	struct kobject *dir = &chip->dev->kobj;

	if (item == KB2512_NOTIFY_STATE) {
		sysfs_notify(dir, "status", "state");
	} else if (item == KB2512_NOTIFY_POLARITY) {
		sysfs_notify(dir, "status", "h_polarity");
		sysfs_notify(dir, "status", "v_polarity");
	} else {
		sysfs_notify(dir, "status", kb2512_status_fields[item].name);
		raster_hwmon_notify(chip, item);
	}
}

static void kb2512_log_changes(struct kb2512 *kb, bool tripped)
{
	struct device *dev = kb->chip.dev;

	if (tripped && !kb->reported_trip)
		dev_crit(dev, "X-ray protection tripped: H drive stays off until xray_reset\n");
	else if (!tripped && kb->reported_trip)
		dev_notice(dev, "X-ray protection reset\n");

	if (kb->status < 0 && kb->reported_byte >= 0)
		dev_err_ratelimited(dev, "no answer to a status read (%pe)\n", ERR_PTR(kb->status));
	else if (kb->status >= 0 && kb->reported_byte < 0 && kb->reported_state)
		dev_info_ratelimited(dev, "the chip now answers\n");
}

/* Sends the events for the status controls that have changed. */
static void kb2512_report_flags(struct kb2512 *kb, bool tripped)
{
	for (unsigned int i = 0; i < KB2512_NUM_STATUS; i++) {
		int val = kb2512_get_status(&kb->chip, i);

		if (val == kb->reported_status[i])
			continue;

		kb->reported_status[i] = val;

		/* An event cannot carry an error, so report no lock, and any remembered trip. */
		if (val < 0)
			val = i == KB2512_XRAY && tripped;
		raster_status_changed(&kb->chip, i, val);
		raster_notify(&kb->chip, i);
	}
}

/* Logs what has changed since the last call, and notifies user space. */
void kb2512_report(struct raster_chip *chip)
{
	const char *state = raster_monitor_state(chip);
	bool tripped = raster_monitor_tripped(chip);
	struct kb2512 *kb = to_kb2512(chip);
	int last = kb->reported_byte;

	if (kb->status == last && state == kb->reported_state)
		return;

	kb2512_log_changes(kb, tripped);
	kb2512_report_flags(kb, tripped);
	if (kb->status >= 0 && (last < 0 || (kb->status ^ last) & KB2512_ST_POLARITY))
		raster_notify(chip, KB2512_NOTIFY_POLARITY);
	if (state != kb->reported_state)
		raster_notify(chip, KB2512_NOTIFY_STATE);

	kb->reported_byte = kb->status;
	kb->reported_trip = tripped;
	kb->reported_state = state;
}
