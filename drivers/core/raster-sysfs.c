// SPDX-License-Identifier: GPL-2.0-only
/* Provides controls/NAME and the other sysfs files that every chip has. See Documentation/ABI/. */

#include <linux/capability.h>
#include <linux/sysfs.h>

#include "raster-core.h"

struct raster_attribute {
	struct device_attribute attr;
	unsigned int index;
};

struct raster_control_files {
	struct attribute_group group;
	struct attribute *list[RASTER_MAX_FIELDS + 1];
	struct raster_attribute files[];
};

static ssize_t raster_control_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned int index = container_of(attr, struct raster_attribute, attr)->index;
	struct raster_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", v4l2_ctrl_g_ctrl(chip->ctrls[index]));
}

static ssize_t raster_control_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	unsigned int index = container_of(attr, struct raster_attribute, attr)->index;
	struct raster_chip *chip = dev_get_drvdata(dev);
	int val, ret;

	val = raster_parse_number(buf, count, 0, INT_MAX);
	if (val < 0)
		return val;

	ret = raster_set_control(chip, index, val);
	if (ret)
		return ret;

	return count;
}

static ssize_t bus_error_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(chip->error));
}
static DEVICE_ATTR_RO(bus_error);

static ssize_t bus_failures_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(chip->outages));
}
static DEVICE_ATTR_RO(bus_failures);

static ssize_t resync_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int ret;

	ret = raster_parse_number(buf, count, 1, 1);
	if (ret < 0)
		return ret;

	raster_lock(chip);
	chip->needs_rewrite = true;
	ret = raster_update(chip, "resync");
	raster_unlock(chip);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_WO(resync);

static ssize_t resync_interval_ms_show(struct device *dev, struct device_attribute *attr,
				       char *buf)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(chip->resync_ms));
}

static ssize_t resync_interval_ms_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int ms = raster_parse_number(buf, count, 0, RASTER_RESYNC_MAX_MS);

	if (ms < 0)
		return ms;

	raster_lock(chip);
	WRITE_ONCE(chip->resync_ms, ms);
	raster_unlock(chip);
	raster_timer_now(chip);

	return count;
}
static DEVICE_ATTR_RW(resync_interval_ms);

static ssize_t service_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct raster_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(chip->service_mode));
}

static ssize_t service_mode_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct raster_chip *chip = dev_get_drvdata(dev);
	int on = raster_parse_number(buf, count, 0, 1);

	/* This check still applies if a udev rule makes the whole directory writable. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (on < 0)
		return on;

	raster_set_service_mode(chip, on);

	return count;
}
static DEVICE_ATTR_RW(service_mode);

static struct attribute *raster_attrs[] = {
	&dev_attr_bus_error.attr,
	&dev_attr_bus_failures.attr,
	&dev_attr_resync.attr,
	&dev_attr_resync_interval_ms.attr,
	&dev_attr_service_mode.attr,
	NULL
};

/* Hides service_mode on a chip that has no service controls. */
static umode_t raster_attr_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct raster_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr != &dev_attr_service_mode.attr)
		return attr->mode;

	for (unsigned int i = 0; i < chip->info->num_fields; i++) {
		if (chip->info->fields[i].kind == RASTER_SERVICE)
			return attr->mode;
	}

	return 0;
}

static const struct attribute_group raster_group = {
	.attrs = raster_attrs,
	.is_visible = raster_attr_visible,
};

/* Creates a file for each control, then the driver's own files, then the common ones. */
int devm_raster_sysfs_add(struct raster_chip *chip)
{
	const struct raster_info *info = chip->info;
	struct raster_control_files *controls;
	unsigned int count = 0;
	int ret;

	controls = devm_kzalloc(chip->dev, struct_size(controls, files, info->num_fields),
				GFP_KERNEL);
	if (!controls)
		return -ENOMEM;

	for (unsigned int i = 0; i < info->num_fields; i++) {
		struct raster_attribute *file = &controls->files[i];

		if (!chip->ctrls[i])
			continue;

		sysfs_attr_init(&file->attr.attr);
		file->attr.attr.name = info->fields[i].name;
		file->attr.attr.mode = 0644;
		file->attr.show = raster_control_show;
		file->attr.store = raster_control_store;
		file->index = i;
		controls->list[count++] = &file->attr.attr;
	}

	controls->group.name = "controls";
	controls->group.attrs = controls->list;

	ret = devm_device_add_group(chip->dev, &controls->group);
	if (ret)
		return ret;

	for (unsigned int i = 0; info->groups && info->groups[i]; i++) {
		ret = devm_device_add_group(chip->dev, info->groups[i]);
		if (ret)
			return ret;
	}

	return devm_device_add_group(chip->dev, &raster_group);
}
