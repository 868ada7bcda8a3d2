// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the list of monitors, and lets their chips join and leave in any order. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "raster-core.h"

/* Guards the list of monitors, and serializes joining and leaving. */
static DEFINE_MUTEX(raster_monitors_lock);
static LIST_HEAD(raster_monitors);

static struct raster_monitor *raster_monitor_find(const char *name)
{
	struct raster_monitor *monitor;

	list_for_each_entry(monitor, &raster_monitors, node) {
		if (!strcmp(monitor->name, name))
			return monitor;
	}

	return NULL;
}

static struct raster_monitor *raster_monitor_new(const char *name)
{
	size_t size = strlen(name) + 1;
	struct raster_monitor *monitor = kzalloc(struct_size(monitor, name, size), GFP_KERNEL);

	if (!monitor)
		return NULL;

	strscpy(monitor->name, name, size);
	spin_lock_init(&monitor->lock);
	init_waitqueue_head(&monitor->amplifier_acted);
	raster_expanders_init(&monitor->expanders);
	list_add_tail(&monitor->node, &raster_monitors);

	return monitor;
}

/*
 * Assumes the worst about each member that firmware describes but that has no driver. Call it
 * with the monitor's spinlock held, just before the chip in @role joins.
 */
static void raster_assume_worst_case(struct raster_monitor *monitor, enum raster_role role,
				     const struct raster_members *members)
{
	if (!members->deflection && role == RASTER_AMPLIFIER)
		return;

	/* An earlier deflection driver may have stopped the beam, or its supplies may be off. */
	if (members->deflection && !monitor->members[RASTER_DEFLECTION] &&
	    !monitor->members[RASTER_AMPLIFIER]) {
		monitor->holds |= RASTER_HOLD_VIDEO | RASTER_HOLD_POWER_UP;
		if (members->deflection_switched)
			monitor->holds |= RASTER_HOLD_POWER;
	}

	/* An amplifier lets video through from when it gets its supply until its driver binds. */
	if (members->amplifier_always_on && !monitor->video_state_known)
		WRITE_ONCE(monitor->video_may_be_on, true);

	if (!monitor->members[RASTER_CHASSIS])
		WRITE_ONCE(monitor->verdict,
			   members->chassis ? RASTER_VERDICT_NO_DRIVER : RASTER_VERDICT_NO_CHASSIS);

	if (members->deflection_device[0])
		strscpy(monitor->deflection_device, members->deflection_device,
			sizeof(monitor->deflection_device));
}

/*
 * Adds the device link that makes the amplifier suspend before the deflection processor, if
 * @chip is the second of those two to join.
 */
static int raster_link_for_suspend(struct raster_monitor *monitor, struct raster_chip *chip)
{
	enum raster_role role = chip->info->role;
	struct raster_chip *amplifier, *deflection;

	amplifier = role == RASTER_AMPLIFIER ? chip : monitor->members[RASTER_AMPLIFIER];
	deflection = role == RASTER_DEFLECTION ? chip : monitor->members[RASTER_DEFLECTION];
	if (!amplifier || !deflection || role == RASTER_CHASSIS)
		return 0;

	/* The link is stateless, because either driver works without the other. */
	monitor->link = device_link_add(amplifier->dev, deflection->dev, DL_FLAG_STATELESS);
	if (!monitor->link)
		return dev_err_probe(chip->dev, -EINVAL,
				     "cannot link the amplifier to the deflection processor\n");

	return 0;
}

/* Adds @chip to its monitor, which is created if need be. Call it with the list locked. */
static int raster_monitor_add_member(struct raster_chip *chip, const struct raster_members *members)
{
	struct raster_monitor *monitor = raster_monitor_find(members->name);
	enum raster_role role = chip->info->role;
	bool defer;
	int ret;

	if (!monitor)
		monitor = raster_monitor_new(members->name);
	if (!monitor)
		return -ENOMEM;
	if (monitor->members[role])
		return dev_err_probe(chip->dev, -EBUSY, "%s already has this role in the monitor\n",
				     dev_name(monitor->members[role]->dev));

	ret = raster_link_for_suspend(monitor, chip);
	if (ret)
		return ret;

	spin_lock(&monitor->lock);
	raster_assume_worst_case(monitor, role, members);
	defer = members->pwm_unbound || (members->pwm_on_bus && !monitor->expanders.pwm_reprobed);
	if (!defer)
		monitor->members[role] = chip;
	spin_unlock(&monitor->lock);

	if (defer)
		return dev_err_probe(chip->dev, -EPROBE_DEFER,
				     "waiting until the deflection processor's bus works and the PWM controller on it has been probed\n");

	chip->monitor = monitor;
	if (role == RASTER_DEFLECTION)
		chip->line_stage = &monitor->line_stage;

	return 0;
}

static void raster_monitor_remove_member(void *data)
{
	struct raster_chip *chip = data, *amplifier;
	struct raster_monitor *monitor = chip->monitor;

	mutex_lock(&raster_monitors_lock);
	if (monitor->link && chip->info->role != RASTER_CHASSIS) {
		device_link_del(monitor->link);
		monitor->link = NULL;
	}

	raster_lock(chip);
	/* No driver is left to read the bus, so nothing would clear this flag later. */
	if (chip->info->role == RASTER_DEFLECTION)
		WRITE_ONCE(chip->worker->bus_stuck, false);

	spin_lock(&monitor->lock);
	monitor->members[chip->info->role] = NULL;
	amplifier = monitor->members[RASTER_AMPLIFIER];
	/* An amplifier that stays held may have to poll itself now; an update starts that. */
	if (amplifier && monitor->holds)
		raster_timer_now(&amplifier->update_timer);
	/* Unbinding a dead amplifier is how the owner allows the beam to stop without blanking. */
	if (chip->info->role == RASTER_AMPLIFIER && chip->error && raster_seems_switched_off(chip))
		WRITE_ONCE(monitor->video_may_be_on, false);
	raster_expanders_bus_changed(monitor, &monitor->deflection);
	spin_unlock(&monitor->lock);
	raster_unlock(chip);
	mutex_unlock(&raster_monitors_lock);
}

/**
 * devm_raster_join_monitor - make a chip a member of its monitor, until it is unbound
 * @chip: the chip, before devm_raster_register()
 *
 * Return: 0, or an error that has been logged.
 */
int devm_raster_join_monitor(struct raster_chip *chip)
{
	struct raster_members members;
	int ret;

	ret = raster_find_members(chip, &members);
	if (ret)
		return ret;

	mutex_lock(&raster_monitors_lock);
	ret = raster_monitor_add_member(chip, &members);
	mutex_unlock(&raster_monitors_lock);
	kfree(members.name);
	if (ret)
		return ret;

	return devm_add_action_or_reset(chip->dev, raster_monitor_remove_member, chip);
}
EXPORT_SYMBOL_GPL(devm_raster_join_monitor);

/**
 * raster_member_show - print a member's device name for sysfs
 * @chip: any member of the monitor
 * @role: the role of the member to print
 * @buf: the sysfs buffer
 *
 * A member that has no driver gives an empty line. The exception is the deflection processor,
 * whose last name is kept because programs name the chassis after it.
 *
 * Return: the number of bytes written to @buf.
 */
ssize_t raster_member_show(struct raster_chip *chip, enum raster_role role, char *buf)
{
	struct raster_monitor *monitor = chip->monitor;
	const char *name = "";
	ssize_t len;

	spin_lock(&monitor->lock);
	if (role == RASTER_DEFLECTION)
		name = monitor->deflection_device;
	else if (monitor->members[role])
		name = dev_name(monitor->members[role]->dev);
	len = sysfs_emit(buf, "%s\n", name);
	spin_unlock(&monitor->lock);

	return len;
}
EXPORT_SYMBOL_GPL(raster_member_show);

/*
 * Makes a monitor with no members forget the state of its amplifier and chassis, because the
 * next adapter of this name may lead to another monitor. The state of the line stage is kept.
 */
static void raster_monitor_reset(struct raster_monitor *monitor)
{
	for (unsigned int role = 0; role < RASTER_NUM_ROLES; role++) {
		if (monitor->members[role])
			return;
	}

	spin_lock(&monitor->lock);
	monitor->holds = 0;
	monitor->video_may_be_on = false;
	monitor->video_state_known = false;
	monitor->verdict = RASTER_VERDICT_NO_CHASSIS;
	monitor->expanders.chassis_started = false;
	spin_unlock(&monitor->lock);
}

/* Resets the monitor on an I2C adapter that is being removed. */
static int raster_bus_event(struct notifier_block *notifier, unsigned long action, void *dev)
{
	struct raster_monitor *monitor;
	char *name;

	if (action != BUS_NOTIFY_DEL_DEVICE || !i2c_verify_adapter(dev))
		return NOTIFY_DONE;

	name = raster_monitor_name(dev);
	mutex_lock(&raster_monitors_lock);
	monitor = name ? raster_monitor_find(name) : NULL;
	if (monitor)
		raster_monitor_reset(monitor);
	mutex_unlock(&raster_monitors_lock);
	kfree(name);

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
	struct raster_monitor *monitor, *next;

	if (IS_ENABLED(CONFIG_REGMAP_I2C))
		bus_unregister_notifier(&i2c_bus_type, &raster_bus_notifier);

	list_for_each_entry_safe(monitor, next, &raster_monitors, node) {
		s64 us = raster_h_drive_wait_us(&monitor->line_stage);

		/*
		 * Wait out H drive's off time, which the next core to be loaded would not know
		 * of.
		 */
		if (us)
			fsleep(us);

		cancel_delayed_work_sync(&monitor->expanders.work);
		kfree(monitor);
	}
}
