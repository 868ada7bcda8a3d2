// SPDX-License-Identifier: GPL-2.0-only
/* Tells users what the KB2512's supervisor has found: the log, events and poll(). */

#include <linux/sysfs.h>

#include "kb2512.h"

/* For raster_notify(), after the status controls */
#define KB2512_NOTIFY_STATE	KB2512_NUM_STATUS
#define KB2512_NOTIFY_POLARITY	(KB2512_NUM_STATUS + 1)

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
		if (IS_ENABLED(CONFIG_HWMON))
			kb2512_hwmon_notify(to_kb2512(chip), item);
	}
}

static void kb2512_log_changes(struct kb2512 *kb, enum kb2512_state last_state, int last_status)
{
	struct device *dev = kb->chip.dev;

	if (kb->state == KB2512_TRIPPED && last_state != KB2512_TRIPPED)
		dev_crit(dev, "X-ray protection tripped: H drive stays off until xray_reset\n");
	else if (kb->state != KB2512_TRIPPED && last_state == KB2512_TRIPPED)
		dev_notice(dev, "X-ray protection reset\n");

	if (kb->status < 0 && last_status >= 0)
		dev_err_ratelimited(dev, "no answer to a status read (%pe)\n", ERR_PTR(kb->status));
	else if (kb->status >= 0 && last_status < 0 && kb->reported_state)
		dev_info_ratelimited(dev, "the chip answers\n");
}

/* Call it after the bytes that protect the tube: a serial console can take milliseconds. */
void kb2512_report_changes(struct kb2512 *kb, enum kb2512_state last_state, int last_status)
{
	const char *state = kb2512_state_name(kb);

	kb2512_log_changes(kb, last_state, last_status);

	for (unsigned int i = 0; i < KB2512_NUM_STATUS; i++) {
		int val = kb2512_get_status(&kb->chip, i);

		if (val == kb->reported_status[i])
			continue;

		kb->reported_status[i] = val;

		/* An event cannot carry an error, and must not leave a stale "locked". */
		if (val < 0)
			val = i == KB2512_XRAY && kb2512_tripped(kb);
		raster_status_changed(&kb->chip, i, val);
		raster_notify(&kb->chip, i);
	}

	if (kb->status >= 0 && (last_status < 0 || (kb->status ^ last_status) & KB2512_ST_POLARITY))
		raster_notify(&kb->chip, KB2512_NOTIFY_POLARITY);
	if (state != kb->reported_state)
		raster_notify(&kb->chip, KB2512_NOTIFY_STATE);
	kb->reported_state = state;
}
