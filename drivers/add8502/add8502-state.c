// SPDX-License-Identifier: GPL-2.0-only
/* Provides the ADD8502's status files, which say whether it drives its outputs. */

#include <linux/sysfs.h>

#include "add8502.h"

/*
 * Records the state that the controls and the panel ask for, and has user space told of a change.
 */
void add8502_note_state(struct add8502 *add)
{
	struct raster_chip *chip = &add->chip;
	const char *name = "running";

	if (raster_get_control(chip, ADD8502_SHUTDOWN))
		name = "shutdown";
	else if (add->panel_off)
		name = "panel-off";

	if (name == add->state.name)
		return;

	raster_record_state(&add->state, dev_name(chip->dev), name, chip->reason ?: "none");
	raster_notify(chip, 0);
}

void add8502_notify(struct raster_chip *chip, unsigned int item)
{
	sysfs_notify(&chip->dev->kobj, "status", "state");
}

static struct raster_state add8502_get_state(struct device *dev)
{
	struct add8502 *add = dev_get_drvdata(dev);
	struct raster_state state;

	raster_lock(&add->chip);
	add8502_note_state(add);
	state = add->state;
	raster_unlock(&add->chip);

	return state;
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", add8502_get_state(dev).name);
}
static DEVICE_ATTR_RO(state);

static ssize_t state_age_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	ktime_t since = add8502_get_state(dev).since;

	return sysfs_emit(buf, "%lld\n", ktime_ms_delta(ktime_get_boottime(), since));
}
static DEVICE_ATTR_RO(state_age_ms);

static struct attribute *add8502_status_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_state_age_ms.attr,
	NULL
};

static const struct attribute_group add8502_status_group = {
	.name = "status",
	.attrs = add8502_status_attrs,
};

const struct attribute_group * const add8502_groups[] = {
	&add8502_status_group,
	NULL
};
