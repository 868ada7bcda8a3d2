/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core's files share with each other but not with the drivers. */

#ifndef RASTER_CORE_H
#define RASTER_CORE_H

#include <linux/i2c.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "raster.h"

/* How often a chip is tried that may come alive with its power-on values */
#define RASTER_RECHECK_MS		100U

/* No update on a working bus takes anything like this. */
#define RASTER_HUNG_MS	500

#define RASTER_PROP_DEFLECTION	"raster,deflection"

/**
 * struct raster_members - what firmware says of a chip's monitor
 * @name: the monitor's
 * @deflection_device: the name of the deflection's device, if the chip needed to find that
 * @deflection: firmware describes the deflection
 * @deflection_switched: and gives it a supply to switch
 * @amplifier_always_on: it describes an amplifier with no supply to switch
 * @chassis: it describes a chassis
 * @pwm_on_bus: the chip is a chassis with a PWM controller on the deflection's bus
 * @pwm_unbound: and that has no driver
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
 * struct raster_expanders - the binding of a chassis's expanders; see raster-monitor-expanders.c
 * @work: makes one try
 * @retries: how many more have followed since the bus came back
 * @pwm_reprobed: the PWM controller's last probe cannot have been on a stuck bus
 * @chassis_started: the chassis's driver has run since the adapter came
 */
struct raster_expanders {
	struct delayed_work work;
	unsigned int retries;
	bool pwm_reprobed;
	bool chassis_started;
};

/**
 * struct raster_monitor - the chips around one tube
 * @node: place in the list of monitors, whose lock guards it and @link
 * @link: has the amplifier suspend before the deflection, and resume after it
 * @line_stage: only the deflection uses it
 * @lock: guards the rest; never held across a transfer
 * @members: by role. One leaves only with its lane locked as well.
 * @holds: what the deflection asks for
 * @holds_attempted: those of @holds that the amplifier has acted on, with any result
 * @video_may_be_on: the amplifier may be letting video through
 * @video_state_known: an amplifier's driver has had a say in @video_may_be_on
 * @amplifier_acted: wakes when @holds_attempted grows
 * @verdict: the chassis's verdict
 * @verdict_applied: the deflection's last update went by that verdict
 * @deflection: its state after that update
 * @b_plus_fallen_at: when the rail will have followed, if that state has B+ low
 * @deflection_device: the last name of the deflection's device
 * @expanders: those of the chassis
 * @name: see raster_monitor_name()
 *
 * It lasts until the core is unloaded, since a tube stays as its drivers left it.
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

/* A read that is not acknowledged shows that SDA is free, as one that is answered does. */
static inline bool raster_bus_may_work(const struct raster_deflection_state *deflection)
{
	return deflection->active && !deflection->bus_stuck;
}

/* raster-ctrls.c */
int raster_ctrls_init(struct raster_chip *chip);
void raster_set_service_mode(struct raster_chip *chip, bool on);

/* raster-monitor-expanders.c */
void raster_expanders_init(struct raster_expanders *expanders);
void raster_expanders_bus_changed(struct raster_monitor *monitor,
				  const struct raster_deflection_state *was);
void raster_find_pwms(struct fwnode_handle *chassis, struct fwnode_handle *deflection,
		      struct raster_members *members);

/* raster-firmware.c */
struct fwnode_handle *raster_find_referrer(struct fwnode_handle *target, const char *property);
struct device *raster_find_i2c_device(struct fwnode_handle *node);

/* raster-bus-worker.c */
struct raster_bus_worker *raster_bus_worker_get(struct device *key, bool realtime);
void raster_bus_worker_put(struct raster_bus_worker *worker);
void raster_timer_init(struct raster_timer *timer, struct raster_chip *chip,
		       void (*run)(struct raster_chip *chip));
void raster_timer_cancel(struct raster_timer *timer);

/* raster-monitor-members.c */
char *raster_monitor_name(struct device *adapter);
int raster_find_members(struct raster_chip *chip, struct raster_members *members);

/* raster-monitor.c */
int raster_monitors_init(void);
void raster_monitors_exit(void);

/* raster-node.c */
int devm_raster_node_add(struct raster_chip *chip);

/* raster-power.c */
int devm_raster_stop_on_unbind(struct raster_chip *chip);

/* raster-supply.c */
int devm_raster_supplies_get(struct raster_chip *chip);
bool raster_may_be_powered(struct raster_chip *chip);

/* raster-update.c */
void raster_update_init(struct raster_chip *chip);
int raster_apply(struct raster_chip *chip, int *val);
void raster_schedule_resync(struct raster_chip *chip);
bool raster_seems_switched_off(const struct raster_chip *chip);

/* raster-sysfs.c */
int devm_raster_sysfs_add(struct raster_chip *chip);

#endif
