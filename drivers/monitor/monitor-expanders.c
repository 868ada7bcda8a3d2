// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binds the I/O expanders that a chassis has on the deflection processor's bus.
 *
 * That bus may not work while the monitor is off, and the kernel probes a device only once. The
 * chassis's driver cannot retry them, because it is not probed until its expanders have
 * drivers. So the supervisor does, when a status read shows that the bus works.
 *
 * On a bus whose SDA is held low, a probe succeeds although no byte arrives. The chassis
 * repairs a GPIO expander by reading its pins back, but cannot tell that a PWM controller has
 * missed its set-up. So a PWM controller is always probed again before the chassis may use it.
 */

#include <linux/platform_device.h>
#include <linux/property.h>

#include "monitor.h"

/* The pause doubles after each attempt, so the retries span about six seconds. */
#define MONITOR_BIND_RETRIES	6
#define MONITOR_BIND_PAUSE_MS	100

/* Returns whether any entry of the chassis's @property refers to @provider. */
static bool monitor_refers_to_provider(struct fwnode_handle *chassis, const char *property,
				       const char *cells, const struct fwnode_handle *provider)
{
	struct fwnode_reference_args args;
	bool found = false;

	for (unsigned int i = 0; !found; i++) {
		if (fwnode_property_get_reference_args(chassis, property, cells, 0, i, &args))
			break;
		found = args.fwnode == provider;
		fwnode_handle_put(args.fwnode);
	}

	return found;
}

static bool monitor_uses_pwm(struct fwnode_handle *chassis, const struct fwnode_handle *provider)
{
	return monitor_refers_to_provider(chassis, "pwms", "#pwm-cells", provider);
}

static bool monitor_uses_output(struct fwnode_handle *chassis, const struct fwnode_handle *provider)
{
	return monitor_uses_pwm(chassis, provider) ||
	       monitor_refers_to_provider(chassis, "s-capacitor-gpios", "#gpio-cells", provider) ||
	       monitor_refers_to_provider(chassis, "degauss-gpios", "#gpio-cells", provider);
}

/*
 * The result of monitor_for_expanders(): how many it @found, and for how many the action was
 * @done
 */
struct monitor_expander_count {
	unsigned int found;
	unsigned int done;
};

/*
 * Calls @act on each device on the bus of @deflection that @chassis uses, as tested by @uses.
 * Returns how many there were, and how many calls returned true.
 */
static struct monitor_expander_count
monitor_for_expanders(struct fwnode_handle *chassis, struct fwnode_handle *deflection,
		      bool (*uses)(struct fwnode_handle *chassis, const struct fwnode_handle *node),
		     bool (*act)(struct device *dev))
{
	struct fwnode_handle *bus = fwnode_get_parent(deflection), *node;
	struct monitor_expander_count count = { };

	fwnode_for_each_available_child_node(bus, node) {
		struct device *dev;

		if (!uses(chassis, node))
			continue;

		count.found++;
		dev = monitor_find_i2c_device(node);
		if (dev && act(dev))
			count.done++;
		put_device(dev);
	}
	fwnode_handle_put(bus);

	return count;
}

/*
 * Returns whether @dev has a driver. Taking the device lock waits for a probe that is under
 * way: the PCA9685's driver offers its PWMs before its probe has finished.
 */
static bool monitor_is_bound(struct device *dev)
{
	bool bound;

	device_lock(dev);
	bound = dev->driver;
	device_unlock(dev);

	return bound;
}

/* Records in @description whether @chassis has PWM controllers on the bus, and if all are bound. */
void monitor_find_pwms(struct fwnode_handle *chassis, struct fwnode_handle *deflection,
		       struct monitor_description *description)
{
	struct monitor_expander_count pwms;

	pwms = monitor_for_expanders(chassis, deflection, monitor_uses_pwm, monitor_is_bound);
	description->pwm_on_bus = pwms.found;
	description->pwm_unbound = pwms.done < pwms.found;
}

static bool monitor_detach(struct device *dev)
{
	device_release_driver(dev);

	return true;
}

/*
 * Probes @dev unless it has a driver, and returns whether it has one now. A probe that fails
 * logs its own error.
 */
static bool monitor_attach(struct device *dev)
{
	return device_attach(dev) > 0;
}

/*
 * Unbinds the PWM controllers so that they can be probed again, unless that has been done
 * already or the chassis is using them.
 */
static void monitor_detach_pwms(struct raster_monitor *monitor, struct device *chassis,
				struct fwnode_handle *deflection)
{
	/*
	 * Lock out the chassis's probe: the driver core does not expect a consumer to be probed
	 * while its supplier is being unbound.
	 */
	device_lock(chassis);
	if (!chassis->driver && !READ_ONCE(monitor->expanders.pwm_reprobed)) {
		monitor_for_expanders(dev_fwnode(chassis), deflection, monitor_uses_pwm,
				      monitor_detach);

		spin_lock(&monitor->lock);
		WRITE_ONCE(monitor->expanders.pwm_reprobed, monitor->expanders.bus_works);
		spin_unlock(&monitor->lock);
	}
	device_unlock(chassis);
}

/* Makes one attempt at binding the expanders of the chassis at @node, and then the chassis. */
static void monitor_bind_expanders(struct raster_monitor *monitor, struct fwnode_handle *node,
				   struct fwnode_handle *deflection)
{
	struct device *chassis = bus_find_device_by_fwnode(&platform_bus_type, node);
	struct monitor_expander_count all;

	if (!chassis)
		return;

	monitor_detach_pwms(monitor, chassis, deflection);
	all = monitor_for_expanders(node, deflection, monitor_uses_output, monitor_attach);

	/*
	 * The kernel does not probe a chassis again that was unbound when the expanders'
	 * adapter was removed, so do that here.
	 */
	if (all.found && all.done == all.found && !READ_ONCE(monitor->expanders.chassis_started))
		monitor_attach(chassis);
	put_device(chassis);
}

static void monitor_expanders_work(struct work_struct *work)
{
	struct raster_monitor *monitor = container_of(work, struct raster_monitor,
						      expanders.work.work);
	struct monitor_expanders *expanders = &monitor->expanders;
	struct fwnode_handle *deflection = NULL, *chassis;

	spin_lock(&monitor->lock);
	if (expanders->bus_works && !monitor->members[RASTER_CHASSIS].chip)
		deflection = dev_fwnode(monitor->members[RASTER_DEFLECTION].chip->dev);
	fwnode_handle_get(deflection);
	spin_unlock(&monitor->lock);

	chassis = monitor_find_referrer(deflection, MONITOR_PROP_DEFLECTION);
	if (chassis)
		monitor_bind_expanders(monitor, chassis, deflection);
	fwnode_handle_put(chassis);
	fwnode_handle_put(deflection);

	/* While the monitor is off one attempt is enough: switching it on starts new ones. */
	spin_lock(&monitor->lock);
	if (chassis && expanders->answers && expanders->retries < MONITOR_BIND_RETRIES)
		queue_delayed_work(system_freezable_wq, &expanders->work,
				   msecs_to_jiffies(MONITOR_BIND_PAUSE_MS << expanders->retries++));
	spin_unlock(&monitor->lock);
}

/*
 * Starts binding the expanders if the bus has begun to work or the deflection processor has
 * begun to answer. Call it with the monitor's spinlock held.
 */
void monitor_expanders_check_bus(struct raster_monitor *monitor)
{
	struct monitor_expanders *expanders = &monitor->expanders;
	bool worked = expanders->bus_works, answered = expanders->answers;

	/* A read that is not acknowledged shows that SDA is free, just as an answered one does. */
	expanders->bus_works = monitor->situation.driver >= MONITOR_ACTIVE &&
			       !monitor->deflection.status.bus_stuck;
	expanders->answers = !monitor->deflection.error;

	if (!monitor->chassis.described || monitor->members[RASTER_CHASSIS].chip)
		return;

	if (!expanders->bus_works) {
		WRITE_ONCE(expanders->pwm_reprobed, false);
	} else if (!worked || (expanders->answers && !answered)) {
		expanders->retries = 0;
		mod_delayed_work(system_freezable_wq, &expanders->work, 0);
	}
}

void monitor_expanders_init(struct monitor_expanders *expanders)
{
	INIT_DELAYED_WORK(&expanders->work, monitor_expanders_work);
}
