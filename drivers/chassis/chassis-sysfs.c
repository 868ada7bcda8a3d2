// SPDX-License-Identifier: GPL-2.0-only
/* Provides the chassis's own sysfs files. See Documentation/ABI/. */

#include <linux/sysfs.h>
#include <linux/units.h>

#include "chassis.h"

/**
 * struct chassis_attribute - a file about one sync input
 * @attr: the file
 * @axis: the input
 * @is_max: for a file in limits/: it shows the upper limit rather than the lower
 */
struct chassis_attribute {
	struct device_attribute attr;
	enum raster_axis axis;
	bool is_max;
};

#define CHASSIS_ATTR(name, show, ...) \
	struct chassis_attribute chassis_##name = { __ATTR(name, 0444, show, NULL), __VA_ARGS__ }

static const struct chassis_attribute *to_chassis_attribute(const struct attribute *attr)
{
	return container_of(attr, struct chassis_attribute, attr.attr);
}

/* Prints a rate for sysfs: a line rate in hertz, and a frame rate in millihertz. */
static ssize_t chassis_emit_rate(char *buf, enum raster_axis axis, u32 millihz)
{
	return sysfs_emit(buf, "%lu\n",
			  DIV_ROUND_CLOSEST(millihz, axis == RASTER_LINE ? MILLI : 1));
}

static ssize_t chassis_rate_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum raster_axis axis = to_chassis_attribute(&attr->attr)->axis;
	struct chassis *ch = dev_get_drvdata(dev);
	u32 millihz;

	raster_lock(&ch->chip);
	millihz = ch->inputs[axis].meter.millihz;
	raster_unlock(&ch->chip);

	return chassis_emit_rate(buf, axis, millihz);
}

static CHASSIS_ATTR(line_rate_hz, chassis_rate_show, RASTER_LINE);
static CHASSIS_ATTR(frame_rate_mhz, chassis_rate_show, RASTER_FRAME);

static ssize_t chassis_input_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[CHASSIS_SILENT] = "silent",
		[CHASSIS_MEASURING] = "measuring",
		[CHASSIS_STEADY] = "steady",
		[CHASSIS_NOISY] = "noisy",
		[CHASSIS_TOO_FAST] = "too-fast",
	};
	struct chassis *ch = dev_get_drvdata(dev);
	enum raster_axis axis = to_chassis_attribute(&attr->attr)->axis;
	const char *name = "disconnected";

	raster_lock(&ch->chip);
	if (!raster_monitor_signal(&ch->chip).disconnected[axis])
		name = names[ch->inputs[axis].meter.state];
	raster_unlock(&ch->chip);

	return sysfs_emit(buf, "%s\n", name);
}

static CHASSIS_ATTR(h_input, chassis_input_show, RASTER_LINE);
static CHASSIS_ATTR(v_input, chassis_input_show, RASTER_FRAME);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct chassis *ch = dev_get_drvdata(dev);
	struct raster_signal signal;
	const char *name;

	raster_lock(&ch->chip);
	signal = raster_monitor_signal(&ch->chip);
	name = chassis_state_name(ch, &signal);
	raster_unlock(&ch->chip);

	return sysfs_emit(buf, "%s\n", name);
}
static DEVICE_ATTR_RO(state);

static ssize_t signal_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct raster_signal signal = raster_monitor_signal(dev_get_drvdata(dev));

	if (!signal.known)
		return sysfs_emit(buf, "unknown\n");

	return sysfs_emit(buf, "%lu %u %c %c\n",
			  DIV_ROUND_CLOSEST(signal.millihz[RASTER_LINE], MILLI),
			  signal.millihz[RASTER_FRAME], signal.negative[RASTER_LINE] ? '-' : '+',
			  signal.negative[RASTER_FRAME] ? '-' : '+');
}
static DEVICE_ATTR_RO(signal);

static ssize_t s_capacitors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct chassis *ch = dev_get_drvdata(dev);
	int band;

	raster_lock(&ch->chip);
	band = ch->band;
	raster_unlock(&ch->chip);

	if (band == RASTER_NO_BAND)
		return sysfs_emit(buf, "unknown\n");

	return sysfs_emit(buf, "%u\n", ch->bands.at[band].closed);
}
static DEVICE_ATTR_RO(s_capacitors);

static struct attribute *chassis_status_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_signal.attr,
	&dev_attr_s_capacitors.attr,
	&chassis_line_rate_hz.attr.attr,
	&chassis_frame_rate_mhz.attr.attr,
	&chassis_h_input.attr.attr,
	&chassis_v_input.attr.attr,
	NULL
};

static umode_t chassis_status_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct chassis *ch = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &dev_attr_state.attr)
		return attr->mode;
	if (attr == &dev_attr_signal.attr)
		return ch->inputs[RASTER_LINE].irq && ch->inputs[RASTER_FRAME].irq ? attr->mode : 0;
	if (attr == &dev_attr_s_capacitors.attr)
		return ch->switches ? attr->mode : 0;

	return ch->inputs[to_chassis_attribute(attr)->axis].irq ? attr->mode : 0;
}

static const struct attribute_group chassis_status_group = {
	.name = "status",
	.attrs = chassis_status_attrs,
	.is_visible = chassis_status_visible,
};

static ssize_t chassis_limit_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct chassis_attribute *file = to_chassis_attribute(&attr->attr);
	const struct chassis *ch = dev_get_drvdata(dev);
	const struct chassis_limits *limits = &ch->inputs[file->axis].meter.limits;

	return chassis_emit_rate(buf, file->axis, file->is_max ? limits->max : limits->min);
}

static CHASSIS_ATTR(line_rate_min_hz, chassis_limit_show, RASTER_LINE, false);
static CHASSIS_ATTR(line_rate_max_hz, chassis_limit_show, RASTER_LINE, true);
static CHASSIS_ATTR(frame_rate_min_mhz, chassis_limit_show, RASTER_FRAME, false);
static CHASSIS_ATTR(frame_rate_max_mhz, chassis_limit_show, RASTER_FRAME, true);

static struct attribute *chassis_limit_attrs[] = {
	&chassis_line_rate_min_hz.attr.attr,
	&chassis_line_rate_max_hz.attr.attr,
	&chassis_frame_rate_min_mhz.attr.attr,
	&chassis_frame_rate_max_mhz.attr.attr,
	NULL
};

static umode_t chassis_limit_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct chassis *ch = dev_get_drvdata(kobj_to_dev(kobj));

	return ch->inputs[to_chassis_attribute(attr)->axis].meter.limits.max ? attr->mode : 0;
}

static const struct attribute_group chassis_limit_group = {
	.name = "limits",
	.attrs = chassis_limit_attrs,
	.is_visible = chassis_limit_visible,
};

static ssize_t degauss_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct chassis *ch = dev_get_drvdata(dev);
	int ret = raster_parse_number(buf, count, 1, 1);

	if (ret < 0)
		return ret;

	raster_lock(&ch->chip);
	ret = chassis_degauss_request(ch);
	raster_unlock(&ch->chip);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_WO(degauss);

static ssize_t degauss_wait_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct chassis *ch = dev_get_drvdata(dev);
	s64 ms;

	raster_lock(&ch->chip);
	ms = chassis_degauss_wait_ms(ch);
	raster_unlock(&ch->chip);

	return sysfs_emit(buf, "%lld\n", ms);
}
static DEVICE_ATTR_RO(degauss_wait_ms);

static ssize_t deflection_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return raster_member_show(dev_get_drvdata(dev), RASTER_DEFLECTION, buf);
}
static DEVICE_ATTR_RO(deflection);

static struct attribute *chassis_attrs[] = {
	&dev_attr_deflection.attr,
	&dev_attr_degauss.attr,
	&dev_attr_degauss_wait_ms.attr,
	NULL
};

static umode_t chassis_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct chassis *ch = dev_get_drvdata(kobj_to_dev(kobj));

	return attr == &dev_attr_deflection.attr || ch->degauss.gpio ? attr->mode : 0;
}

static const struct attribute_group chassis_group = {
	.attrs = chassis_attrs,
	.is_visible = chassis_visible,
};

const struct attribute_group * const chassis_groups[] = {
	&chassis_status_group,
	&chassis_limit_group,
	&chassis_group,
	NULL
};
