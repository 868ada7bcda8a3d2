// SPDX-License-Identifier: GPL-2.0-only
/* Monitors, which their chips join and leave in any order. */

#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "raster-core.h"

/* Guards the list, and serializes joining and leaving. */
static DEFINE_MUTEX(raster_monitors_lock);
static LIST_HEAD(raster_monitors);

/* A tie that firmware names comes before that of a common bus. */
static struct raster_monitor *raster_monitor_find(struct raster_chip *chip,
						  const struct fwnode_handle *named)
{
	bool amplifier = chip->info->role == RASTER_AMPLIFIER;
	struct raster_monitor *monitor, *found = NULL;

	list_for_each_entry(monitor, &raster_monitors, node) {
		if (named && monitor->amplifier == named)
			return monitor;
		if (amplifier && monitor->named && monitor->amplifier == dev_fwnode(chip->dev))
			return monitor;
		if (!named && !monitor->named && monitor->bus == chip->bus)
			found = monitor;
	}

	return found;
}

static struct raster_monitor *raster_monitor_new(struct raster_chip *chip, unsigned int holds)
{
	struct raster_monitor *monitor = kzalloc(sizeof(*monitor), GFP_KERNEL);

	if (!monitor)
		return NULL;

	monitor->bus = chip->bus;
	monitor->holds = holds;
	spin_lock_init(&monitor->lock);
	init_waitqueue_head(&monitor->acted);
	list_add_tail(&monitor->node, &raster_monitors);

	return monitor;
}

static int raster_monitor_enter(struct raster_chip *chip, const struct fwnode_handle *named,
				unsigned int holds)
{
	struct raster_monitor *monitor = raster_monitor_find(chip, named);
	enum raster_role role = chip->info->role;
	struct raster_chip *amplifier, *deflection;

	if (!monitor)
		monitor = raster_monitor_new(chip, holds);
	if (!monitor)
		return -ENOMEM;
	if (monitor->members[role])
		return dev_err_probe(chip->dev, -EBUSY, "%s has its place in the monitor\n",
				     dev_name(monitor->members[role]->dev));

	amplifier = role == RASTER_AMPLIFIER ? chip : monitor->members[RASTER_AMPLIFIER];
	deflection = role == RASTER_DEFLECTION ? chip : monitor->members[RASTER_DEFLECTION];
	if (amplifier && deflection && role != RASTER_CHASSIS) {
		/* Stateless, since either driver works without the other. */
		monitor->link = device_link_add(amplifier->dev, deflection->dev, DL_FLAG_STATELESS);
		if (!monitor->link)
			return dev_err_probe(chip->dev, -EINVAL, "cannot link the two chips\n");
	}

	if (named) {
		monitor->amplifier = named;
		monitor->named = true;
	} else if (role == RASTER_AMPLIFIER) {
		monitor->amplifier = dev_fwnode(chip->dev);
	}

	chip->monitor = monitor;
	spin_lock(&monitor->lock);
	monitor->members[role] = chip;
	spin_unlock(&monitor->lock);

	if (role == RASTER_CHASSIS)
		raster_set_signal(chip, RASTER_SIGNAL_UNGUARDED);

	return 0;
}

static void raster_leave(void *data)
{
	struct raster_chip *chip = data, *amplifier;
	struct raster_monitor *monitor = chip->monitor;

	mutex_lock(&raster_monitors_lock);
	if (monitor->link && chip->info->role != RASTER_CHASSIS) {
		device_link_del(monitor->link);
		monitor->link = NULL;
	}

	raster_lock(chip);
	/* Nobody is left to read the bus, and to tell when it has recovered. */
	if (chip->info->role == RASTER_DEFLECTION)
		chip->lane->stuck = false;

	spin_lock(&monitor->lock);
	monitor->members[chip->info->role] = NULL;
	amplifier = monitor->members[RASTER_AMPLIFIER];
	/* An amplifier that stays held has to guard itself from now on. */
	if (amplifier && monitor->holds)
		raster_timer_now(&amplifier->sync);
	/* Unbinding a dead amplifier is the owner's way to stop the beam without it. */
	if (chip->info->role == RASTER_AMPLIFIER && chip->error && raster_lost(chip))
		WRITE_ONCE(monitor->lit, false);
	spin_unlock(&monitor->lock);
	raster_unlock(chip);
	mutex_unlock(&raster_monitors_lock);
}

/**
 * devm_raster_join - make a chip a member of its monitor, until it is unbound
 * @chip: the chip, before devm_raster_register()
 * @named: the amplifier's node, if firmware ties the deflection to it; NULL for
 *	the monitor on chip->bus
 * @holds: the RASTER_HOLD_ flags to begin with, if no driver has been there yet
 *
 * Return: 0, or an error.
 */
int devm_raster_join(struct raster_chip *chip, const struct fwnode_handle *named,
		     unsigned int holds)
{
	int ret;

	mutex_lock(&raster_monitors_lock);
	ret = raster_monitor_enter(chip, named, holds);
	mutex_unlock(&raster_monitors_lock);

	return ret ?: devm_add_action_or_reset(chip->dev, raster_leave, chip);
}
EXPORT_SYMBOL_GPL(devm_raster_join);

/**
 * raster_member_show - print a member's device name for sysfs
 * @chip: any member of the monitor
 * @role: which one to print
 * @buf: the sysfs buffer; gets an empty line if no such chip is bound
 *
 * Return: the length.
 */
ssize_t raster_member_show(struct raster_chip *chip, enum raster_role role, char *buf)
{
	struct raster_monitor *monitor = chip->monitor;
	struct raster_chip *member;
	ssize_t len;

	spin_lock(&monitor->lock);
	member = monitor->members[role];
	len = sysfs_emit(buf, "%s\n", member ? dev_name(member->dev) : "");
	spin_unlock(&monitor->lock);

	return len;
}
EXPORT_SYMBOL_GPL(raster_member_show);

/* Ends the monitors of an adapter that is gone, or with NULL all of them. */
static void raster_monitors_forget(const struct device *bus)
{
	struct raster_monitor *monitor, *next;

	mutex_lock(&raster_monitors_lock);
	list_for_each_entry_safe(monitor, next, &raster_monitors, node) {
		struct raster_chip *member = monitor->members[RASTER_DEFLECTION] ?:
					     monitor->members[RASTER_AMPLIFIER];

		if (bus && monitor->bus && monitor->bus != bus)
			continue;

		if (member) {
			monitor->bus = member->bus;
		} else if (monitor->members[RASTER_CHASSIS]) {
			monitor->bus = NULL;
		} else {
			list_del(&monitor->node);
			kfree(monitor);
		}
	}
	mutex_unlock(&raster_monitors_lock);
}

static int raster_bus_event(struct notifier_block *notifier, unsigned long action, void *dev)
{
	if (action == BUS_NOTIFY_DEL_DEVICE)
		raster_monitors_forget(dev);

	return NOTIFY_DONE;
}

static struct notifier_block raster_bus_notifier = { .notifier_call = raster_bus_event };

int raster_monitors_init(void)
{
	if (!IS_ENABLED(CONFIG_REGMAP_I2C))
		return 0;

	return bus_register_notifier(&i2c_bus_type, &raster_bus_notifier);
}

void raster_monitors_exit(void)
{
	if (IS_ENABLED(CONFIG_REGMAP_I2C))
		bus_unregister_notifier(&i2c_bus_type, &raster_bus_notifier);
	raster_monitors_forget(NULL);
}
