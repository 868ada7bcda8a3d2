// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binds the I/O expanders that a chassis has on the deflection processor's bus.
 *
 * That bus may not work while the monitor is off, and the kernel probes a device only once. The
 * chassis's driver cannot retry them, because it is not probed until its expanders have
 * drivers. So the core does, when the deflection processor's driver reports that the bus works.
 *
 * On a bus whose SDA is held low, a probe succeeds although no byte arrives. The chassis
 * repairs a GPIO expander by reading its pins back, but cannot tell that a PWM controller has
 * missed its set-up. So a PWM controller is always probed again before the chassis may use it.
 */

#include <linux/platform_device.h>
#include <linux/property.h>

#include "raster-core.h"

/* The pause doubles after each attempt, so the retries span about six seconds. */
#define RASTER_BIND_RETRIES	6
#define RASTER_BIND_PAUSE_MS	100

/* Returns whether any entry of the chassis's @property refers to @provider. */
static bool raster_refers_to_provider(struct fwnode_handle *chassis, const char *property,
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

static bool raster_uses_pwm(struct fwnode_handle *chassis, const struct fwnode_handle *provider)
{
	return raster_refers_to_provider(chassis, "pwms", "#pwm-cells", provider);
}

static bool raster_uses_output(struct fwnode_handle *chassis, const struct fwnode_handle *provider)
{
	return raster_uses_pwm(chassis, provider) ||
	       raster_refers_to_provider(chassis, "s-capacitor-gpios", "#gpio-cells", provider) ||
	       raster_refers_to_provider(chassis, "degauss-gpios", "#gpio-cells", provider);
}

/*
 * The result of raster_for_expanders(): how many it @found, and for how many the action was
 * @done
 */
struct raster_expander_count {
	unsigned int found;
	unsigned int done;
};

/*
 * Calls @act on each device on the bus of @deflection that @chassis uses, as tested by @uses.
 * Returns how many there were, and how many calls returned true.
 */
static struct raster_expander_count
raster_for_expanders(struct fwnode_handle *chassis, struct fwnode_handle *deflection,
		     bool (*uses)(struct fwnode_handle *chassis, const struct fwnode_handle *node),
		     bool (*act)(struct device *dev))
{
	struct fwnode_handle *bus = fwnode_get_parent(deflection), *node;
	struct raster_expander_count count = { };

	fwnode_for_each_available_child_node(bus, node) {
		struct device *dev;

		if (!uses(chassis, node))
			continue;

		count.found++;
		dev = raster_find_i2c_device(node);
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
static bool raster_is_bound(struct device *dev)
{
	bool bound;

	device_lock(dev);
	bound = dev->driver;
	device_unlock(dev);

	return bound;
}

/* Records in @members whether @chassis has PWM controllers on the bus, and if all are bound. */
void raster_find_pwms(struct fwnode_handle *chassis, struct fwnode_handle *deflection,
		      struct raster_members *members)
{
	struct raster_expander_count pwms;

	pwms = raster_for_expanders(chassis, deflection, raster_uses_pwm, raster_is_bound);
	members->pwm_on_bus = pwms.found;
	members->pwm_unbound = pwms.done < pwms.found;
}

static bool raster_detach(struct device *dev)
{
	device_release_driver(dev);

	return true;
}

/*
 * Probes @dev unless it has a driver, and returns whether it has one now. A probe that fails
 * logs its own error.
 */
static bool raster_attach(struct device *dev)
{
	return device_attach(dev) > 0;
}

/*
 * Unbinds the PWM controllers so that they can be probed again, unless that has been done
 * already or the chassis is using them.
 */
static void raster_detach_pwms(struct raster_monitor *monitor, struct device *chassis,
			       struct fwnode_handle *deflection)
{
	/*
	 * Lock out the chassis's probe: the driver core does not expect a consumer to be probed
	 * while its supplier is being unbound.
	 */
	device_lock(chassis);
	if (!chassis->driver && !READ_ONCE(monitor->expanders.pwm_reprobed)) {
		raster_for_expanders(dev_fwnode(chassis), deflection, raster_uses_pwm,
				     raster_detach);

		spin_lock(&monitor->lock);
		WRITE_ONCE(monitor->expanders.pwm_reprobed,
			   raster_bus_may_work(&monitor->deflection));
		spin_unlock(&monitor->lock);
	}
	device_unlock(chassis);
}

/* Makes one attempt at binding the expanders of the chassis at @node, and then the chassis. */
static void raster_bind_expanders(struct raster_monitor *monitor, struct fwnode_handle *node,
				  struct fwnode_handle *deflection)
{
	struct device *chassis = bus_find_device_by_fwnode(&platform_bus_type, node);
	struct raster_expander_count all;

	if (!chassis)
		return;

	raster_detach_pwms(monitor, chassis, deflection);
	all = raster_for_expanders(node, deflection, raster_uses_output, raster_attach);

	/*
	 * The kernel does not probe a chassis again that was unbound when the expanders'
	 * adapter was removed, so do that here.
	 */
	if (all.found && all.done == all.found && !READ_ONCE(monitor->expanders.chassis_started))
		raster_attach(chassis);
	put_device(chassis);
}

static void raster_expanders_work(struct work_struct *work)
{
	struct raster_monitor *monitor = container_of(work, struct raster_monitor,
						      expanders.work.work);
	struct raster_expanders *expanders = &monitor->expanders;
	struct fwnode_handle *deflection = NULL, *chassis;

	spin_lock(&monitor->lock);
	if (raster_bus_may_work(&monitor->deflection) && !monitor->members[RASTER_CHASSIS])
		deflection = dev_fwnode(monitor->members[RASTER_DEFLECTION]->dev);
	fwnode_handle_get(deflection);
	spin_unlock(&monitor->lock);

	chassis = raster_find_referrer(deflection, RASTER_PROP_DEFLECTION);
	if (chassis)
		raster_bind_expanders(monitor, chassis, deflection);
	fwnode_handle_put(chassis);
	fwnode_handle_put(deflection);

	/* While the monitor is off one attempt is enough: switching it on starts new ones. */
	spin_lock(&monitor->lock);
	if (chassis && monitor->deflection.answers && expanders->retries < RASTER_BIND_RETRIES)
		queue_delayed_work(system_freezable_wq, &expanders->work,
				   msecs_to_jiffies(RASTER_BIND_PAUSE_MS << expanders->retries++));
	spin_unlock(&monitor->lock);
}

/*
 * Starts binding the expanders if the bus has begun to work or the deflection processor has
 * begun to answer. @was is the deflection processor's previous state. Call it with the
 * monitor's spinlock held.
 */
void raster_expanders_bus_changed(struct raster_monitor *monitor,
				  const struct raster_deflection_state *was)
{
	const struct raster_deflection_state *now = &monitor->deflection;
	struct raster_expanders *expanders = &monitor->expanders;

	if (monitor->members[RASTER_CHASSIS])
		return;

	if (!raster_bus_may_work(now)) {
		WRITE_ONCE(expanders->pwm_reprobed, false);
	} else if (!raster_bus_may_work(was) || (now->answers && !was->answers)) {
		expanders->retries = 0;
		mod_delayed_work(system_freezable_wq, &expanders->work, 0);
	}
}

void raster_expanders_init(struct raster_expanders *expanders)
{
	INIT_DELAYED_WORK(&expanders->work, raster_expanders_work);
}
