/* SPDX-License-Identifier: GPL-2.0-only */
/* Declarations that the core's files share with each other but not with the drivers. */

#ifndef RASTER_CORE_H
#define RASTER_CORE_H

#include <linux/i2c.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "raster.h"

/* The interval for retrying a chip that may power up at any moment, with its default values */
#define RASTER_RECHECK_MS		100U

/* No update on a working bus takes nearly this long, so one that does means a hung bus. */
#define RASTER_HUNG_MS	500

#define RASTER_PROP_DEFLECTION	"raster,deflection"

/**
 * struct raster_members - what firmware says about the monitor that a chip belongs to
 * @name: the monitor's name
 * @deflection_device: the name of the deflection processor's device, or empty if the search did
 *	not need that device
 * @deflection: firmware describes a deflection processor
 * @deflection_switched: firmware gives the deflection processor a supply to switch
 * @amplifier_always_on: firmware describes an amplifier that has no supply to switch
 * @chassis: firmware describes a chassis
 * @pwm_on_bus: the chip is a chassis with a PWM controller on the deflection processor's bus
 * @pwm_unbound: such a PWM controller has no driver yet
 */
struct raster_members {
	char *name;
	char deflection_device[I2C_NAME_SIZE];
	bool deflection;
	bool deflection_switched;
	bool amplifier_always_on;
	bool chassis;
	bool pwm_on_bus;
	bool pwm_unbound;
};

/**
 * struct raster_expanders - progress in binding a chassis's I/O expanders; see
 *	raster-monitor-expanders.c
 * @work: makes one attempt at binding them
 * @retries: how many further attempts have been made since the bus began to work
 * @pwm_reprobed: the PWM controller has been probed again, on a bus that was not stuck
 * @chassis_started: the chassis's driver has run since the I2C adapter was added
 */
struct raster_expanders {
	struct delayed_work work;
	unsigned int retries;
	bool pwm_reprobed;
	bool chassis_started;
};

/**
 * struct raster_monitor - the chips around one tube
 * @node: the entry in the list of monitors, whose lock guards this member and @link
 * @link: makes the amplifier suspend before the deflection processor, and resume after it
 * @line_stage: used only by the deflection processor's driver, under its own lock
 * @lock: guards the members below; never held across a transfer
 * @members: the chips, indexed by role. An entry is cleared only with that chip locked as well.
 * @holds: the RASTER_HOLD_ flags that the deflection processor has put on the amplifier
 * @holds_attempted: the flags in @holds that the amplifier has acted on, successfully or not
 * @video_may_be_on: the amplifier may be letting video through
 * @video_state_known: @video_may_be_on has been set by an amplifier's driver, not just assumed
 * @amplifier_acted: woken when the amplifier has acted on a hold
 * @verdict: the chassis's verdict on the signal
 * @verdict_applied: the deflection processor's last update was based on @verdict
 * @deflection: the deflection processor's state after its last update
 * @b_plus_fallen_at: when the B+ rail will have fallen; valid if @deflection has b_plus_low set
 * @deflection_device: the last known name of the deflection processor's device
 * @expanders: progress in binding the chassis's I/O expanders
 * @name: see raster_monitor_name()
 *
 * A monitor lasts until the core is unloaded, because a tube stays as its drivers left it.
 */
struct raster_monitor {
	struct list_head node;
	struct device_link *link;
	struct raster_line_stage line_stage;

	spinlock_t lock; /* see above */
	struct raster_chip *members[RASTER_NUM_ROLES];
	unsigned int holds;
	unsigned int holds_attempted;
	bool video_may_be_on;
	bool video_state_known;
	wait_queue_head_t amplifier_acted;
	enum raster_verdict verdict;
	bool verdict_applied;
	struct raster_deflection_state deflection;
	ktime_t b_plus_fallen_at;
	char deflection_device[I2C_NAME_SIZE];
	struct raster_expanders expanders;
	char name[];
};

/*
 * Returns whether the deflection processor's bus may be working. A read that is not
 * acknowledged shows that SDA is free, just as an answered one does.
 */
static inline bool raster_bus_may_work(const struct raster_deflection_state *deflection)
{
	return deflection->active && !deflection->bus_stuck;
}

/* raster-bus-worker.c */
struct raster_bus_worker *raster_bus_worker_get(struct device *key, bool realtime);
void raster_bus_worker_put(struct raster_bus_worker *worker);
void raster_timer_init(struct raster_timer *timer, struct raster_chip *chip,
		       void (*run)(struct raster_chip *chip));
void raster_timer_cancel(struct raster_timer *timer);

/* raster-ctrls.c */
int raster_ctrls_init(struct raster_chip *chip);
void raster_set_service_mode(struct raster_chip *chip, bool on);

/* raster-firmware.c */
struct fwnode_handle *raster_find_referrer(struct fwnode_handle *target, const char *property);
struct device *raster_find_i2c_device(struct fwnode_handle *node);

/* raster-monitor.c */
int raster_monitors_init(void);
void raster_monitors_exit(void);

/* raster-monitor-expanders.c */
void raster_expanders_init(struct raster_expanders *expanders);
void raster_expanders_bus_changed(struct raster_monitor *monitor,
				  const struct raster_deflection_state *was);
void raster_find_pwms(struct fwnode_handle *chassis, struct fwnode_handle *deflection,
		      struct raster_members *members);

/* raster-monitor-members.c */
char *raster_monitor_name(struct device *adapter);
int raster_find_members(struct raster_chip *chip, struct raster_members *members);

/* raster-node.c */
int devm_raster_node_add(struct raster_chip *chip);

/* raster-power.c */
int devm_raster_stop_on_unbind(struct raster_chip *chip);

/* raster-supply.c */
int devm_raster_supplies_get(struct raster_chip *chip);
bool raster_may_be_powered(struct raster_chip *chip);

/* raster-sysfs.c */
int devm_raster_sysfs_add(struct raster_chip *chip);

/* raster-update.c */
void raster_update_init(struct raster_chip *chip);
int raster_apply(struct raster_chip *chip, int *val);
void raster_schedule_resync(struct raster_chip *chip);
bool raster_seems_switched_off(const struct raster_chip *chip);

#endif
