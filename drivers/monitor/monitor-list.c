// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the list of monitors, and lets their chips join and leave in any order. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>

#include "monitor.h"

/* Guards the list of monitors, and serializes joining and leaving. */
static DEFINE_MUTEX(monitors_lock);
static LIST_HEAD(monitors);

static struct raster_monitor *monitor_find(const char *name)
{
	struct raster_monitor *monitor;

	list_for_each_entry(monitor, &monitors, node) {
		if (!strcmp(monitor->name, name))
			return monitor;
	}

	return NULL;
}

/* Puts a monitor without members in the state in which nothing is known of its chips. */
static void monitor_reset(struct raster_monitor *monitor)
{
	monitor->situation.driver = MONITOR_LEFT_SCANNING;
	monitor->amplifier.video = MONITOR_VIDEO_OFF;
	monitor->amplifier.video_known = false;
	monitor->deflection.error = -ENODEV;
	monitor->chassis.described = false;
	monitor->expanders.chassis_started = false;
}

/* Returns the monitor called @name, which is created if need be, or NULL if out of memory. */
static struct raster_monitor *monitor_find_or_add(const char *name)
{
	struct raster_monitor *monitor = monitor_find(name);
	size_t size = strlen(name) + 1;

	if (monitor)
		return monitor;

	monitor = kzalloc(struct_size(monitor, name, size), GFP_KERNEL);
	if (!monitor)
		return NULL;

	strscpy(monitor->name, name, size);
	spin_lock_init(&monitor->lock);
	init_waitqueue_head(&monitor->amplifier.written);
	monitor_expanders_init(&monitor->expanders);
	monitor_reset(monitor);
	list_add_tail(&monitor->node, &monitors);

	return monitor;
}

/*
 * Assumes the worst about each member that firmware describes but that has no driver. Call it
 * with the monitor's spinlock held, just before the chip in @role joins.
 */
static void monitor_assume_worst_case(struct raster_monitor *monitor, enum raster_role role,
				      const struct monitor_description *description)
{
	if (!description->deflection && role == RASTER_AMPLIFIER)
		return;

	/* An earlier deflection driver may have stopped the beam, or its supplies may be off. */
	if (description->deflection && !monitor->members[RASTER_DEFLECTION].chip &&
	    !monitor->members[RASTER_AMPLIFIER].chip)
		monitor->situation.driver = MONITOR_NO_DRIVER;

	/* An amplifier lets video through from when it gets its supply until its driver binds. */
	if (description->amplifier_always_on && !monitor->amplifier.video_known)
		monitor->amplifier.video = MONITOR_VIDEO_STUCK;

	if (!monitor->members[RASTER_CHASSIS].chip)
		monitor->chassis.described = description->chassis;

	if (description->deflection_device[0])
		strscpy(monitor->deflection_device, description->deflection_device,
			sizeof(monitor->deflection_device));
}

/*
 * Adds the device link that makes the amplifier suspend before the deflection processor, if
 * @chip, which has @role, is the second of those two to join.
 */
static int monitor_link_for_suspend(struct raster_monitor *monitor, struct raster_chip *chip,
				    enum raster_role role)
{
	struct raster_chip *amplifier, *deflection;

	amplifier = role == RASTER_AMPLIFIER ? chip : monitor->members[RASTER_AMPLIFIER].chip;
	deflection = role == RASTER_DEFLECTION ? chip : monitor->members[RASTER_DEFLECTION].chip;
	if (!amplifier || !deflection || role == RASTER_CHASSIS)
		return 0;

	/* The link is stateless, because either driver works without the other. */
	monitor->link = device_link_add(amplifier->dev, deflection->dev, DL_FLAG_STATELESS);
	if (!monitor->link)
		return dev_err_probe(chip->dev, -EINVAL,
				     "cannot link the amplifier to the deflection processor\n");

	return 0;
}

/* Adds @chip to its monitor. Call it with the list locked. */
static int monitor_add_member(struct raster_chip *chip, const struct raster_member_ops *ops,
			      const struct monitor_description *description)
{
	struct raster_monitor *monitor = monitor_find_or_add(description->name);
	struct monitor_member *member;
	bool defer;
	int ret;

	if (!monitor)
		return -ENOMEM;

	member = &monitor->members[ops->role];
	if (member->chip)
		return dev_err_probe(chip->dev, -EBUSY, "%s already has this role in the monitor\n",
				     dev_name(member->chip->dev));

	ret = monitor_link_for_suspend(monitor, chip, ops->role);
	if (ret)
		return ret;

	spin_lock(&monitor->lock);
	monitor_assume_worst_case(monitor, ops->role, description);
	defer = description->pwm_unbound ||
		(description->pwm_on_bus && !monitor->expanders.pwm_reprobed);
	if (!defer) {
		chip->monitor = monitor;
		chip->updater = &monitor_updater;
		*member = (struct monitor_member){ .chip = chip, .ops = ops };
		if (ops->role == RASTER_DEFLECTION)
			monitor_log_init(monitor);
	}
	spin_unlock(&monitor->lock);

	if (defer)
		return dev_err_probe(chip->dev, -EPROBE_DEFER,
				     "waiting until the deflection processor's bus works and the PWM controller on it has been probed\n");

	return 0;
}

static void monitor_remove_member(void *data)
{
	struct raster_chip *chip = data;
	struct raster_monitor *monitor = chip->monitor;
	enum raster_role role = monitor_role(chip);

	mutex_lock(&monitors_lock);
	if (monitor->link && role != RASTER_CHASSIS) {
		device_link_del(monitor->link);
		monitor->link = NULL;
	}

	raster_lock(chip);
	spin_lock(&monitor->lock);
	monitor->members[role].chip = NULL;
	if (role == RASTER_CHASSIS)
		strscpy(monitor->chassis.config_error, chip->config_error, RASTER_MESSAGE_SIZE);

	if (role == RASTER_AMPLIFIER) {
		monitor->amplifier.suspended = false;
		/* Unbinding a dead amplifier is how the owner allows the beam to stop unblanked. */
		if (chip->error && raster_seems_switched_off(chip) &&
		    !monitor->deflection.status.bus_stuck)
			monitor->amplifier.video = MONITOR_VIDEO_OFF;
		monitor->amplifier.silent = false;
	}

	monitor_expanders_check_bus(monitor);
	spin_unlock(&monitor->lock);
	raster_unlock(chip);
	mutex_unlock(&monitors_lock);
}

/**
 * devm_raster_join_monitor - make a chip a member of its monitor, until it is unbound
 * @chip: the chip, before devm_raster_register(). The monitor's supervisor makes its updates.
 * @ops: the chip's role, and how to read and write it
 *
 * Return: 0, or an error that has been logged.
 */
int devm_raster_join_monitor(struct raster_chip *chip, const struct raster_member_ops *ops)
{
	struct monitor_description description;
	int ret;

	ret = monitor_describe(chip, ops->role, &description);
	if (ret)
		return ret;

	mutex_lock(&monitors_lock);
	ret = monitor_add_member(chip, ops, &description);
	mutex_unlock(&monitors_lock);
	if (ret)
		return ret;

	return devm_add_action_or_reset(chip->dev, monitor_remove_member, chip);
}
EXPORT_SYMBOL_GPL(devm_raster_join_monitor);

/* Blanks the video of a monitor whose deflection processor has no driver, and is about to stop. */
static void monitor_blank_for_good(struct raster_monitor *monitor)
{
	struct raster_chip *amplifier = monitor->members[RASTER_AMPLIFIER].chip;

	monitor_forget_scan(monitor);
	if (!amplifier)
		return;

	raster_lock(amplifier);
	raster_update(amplifier, NULL);
	raster_unlock(amplifier);
}

/**
 * raster_monitor_abandon - stop the tube when the probe of its deflection processor fails
 * @dev: the deflection processor, which may not have got as far as joining its monitor
 * @stop_h_drive: stops H drive without the driver's state. It is called once video is blanked.
 *
 * The chip powers up with H drive on, and must not go on running without supervision.
 */
void raster_monitor_abandon(struct device *dev, void (*stop_h_drive)(struct device *dev))
{
	struct raster_chip *deflection = NULL;
	struct raster_monitor *monitor;
	char name[MONITOR_NAME_SIZE];

	monitor_name_of_adapter(dev->parent, name);
	mutex_lock(&monitors_lock);
	monitor = monitor_find_or_add(name);
	if (monitor)
		deflection = monitor->members[RASTER_DEFLECTION].chip;

	/* If another device has the role, this one is no part of that monitor. */
	if (!monitor || (deflection && deflection->dev != dev)) {
		stop_h_drive(dev);
	} else {
		monitor_blank_for_good(monitor);
		stop_h_drive(dev);
		spin_lock(&monitor->lock);
		monitor_extend_wait(monitor, MONITOR_WAIT_REST,
				    ktime_add_ms(ktime_get(), MONITOR_REST_MS));
		spin_unlock(&monitor->lock);
	}
	mutex_unlock(&monitors_lock);
}
EXPORT_SYMBOL_GPL(raster_monitor_abandon);

static bool monitor_has_members(const struct raster_monitor *monitor)
{
	for (unsigned int role = 0; role < RASTER_NUM_ROLES; role++) {
		if (monitor->members[role].chip)
			return true;
	}

	return false;
}

/*
 * Resets the monitor on an I2C adapter that is being removed, because the next adapter of this
 * name may lead to another monitor. An X-ray trip and H drive's time off are kept.
 */
static int monitor_bus_event(struct notifier_block *notifier, unsigned long action, void *dev)
{
	struct raster_monitor *monitor;
	char name[MONITOR_NAME_SIZE];

	if (action != BUS_NOTIFY_DEL_DEVICE || !i2c_verify_adapter(dev))
		return NOTIFY_DONE;

	monitor_name_of_adapter(dev, name);
	mutex_lock(&monitors_lock);
	monitor = monitor_find(name);
	if (monitor && !monitor_has_members(monitor)) {
		spin_lock(&monitor->lock);
		monitor_reset(monitor);
		spin_unlock(&monitor->lock);
	}
	mutex_unlock(&monitors_lock);

	return NOTIFY_DONE;
}

static struct notifier_block monitor_bus_notifier = { .notifier_call = monitor_bus_event };

static int __init monitors_init(void)
{
	return bus_register_notifier(&i2c_bus_type, &monitor_bus_notifier);
}
subsys_initcall(monitors_init);

static void __exit monitors_exit(void)
{
	struct raster_monitor *monitor, *next;

	bus_unregister_notifier(&i2c_bus_type, &monitor_bus_notifier);

	list_for_each_entry_safe(monitor, next, &monitors, node) {
		s64 us = ktime_us_delta(monitor->wait_ends[MONITOR_WAIT_REST], ktime_get());

		/* Wait out H drive's time off, which the next core would not know of. */
		if (us > 0)
			fsleep(us);

		cancel_delayed_work_sync(&monitor->expanders.work);
		kfree(monitor);
	}
}
module_exit(monitors_exit);
