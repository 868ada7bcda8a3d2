/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core's files share with each other but not with the drivers. */

#ifndef RASTER_CORE_H
#define RASTER_CORE_H

#include <linux/spinlock.h>
#include <linux/wait.h>

#include "raster.h"

/* One spoiled transfer must not decide anything. */
#define RASTER_TRIES		3
/* How often a chip is tried that may come alive with its power-on values */
#define RASTER_WATCH_MS		100U

/* No update on a working bus takes anything like this. */
#define RASTER_HUNG_MS	500

/**
 * struct raster_monitor - the chips around one tube
 * @node: place in the list of monitors, whose lock guards it and the next four
 * @bus: the adapter by which members find it, and with which it ends
 * @amplifier: the amplifier's firmware node; only compared
 * @named: firmware ties the members together by @amplifier, and not by @bus
 * @link: has the amplifier suspend before the deflection, and resume after it
 * @lock: guards the rest; never held across a transfer
 * @members: by role. One leaves only with its lane locked as well.
 * @holds: what the deflection asks for
 * @tried: those of @holds that the amplifier has acted on, with any result
 * @lit: the amplifier may be letting video through
 * @known: an amplifier's driver has had a say in @lit
 * @acted: wakes when @tried grows
 * @signal: the chassis's verdict
 * @calm: the deflection has lowered B+ for that verdict
 * @live: the deflection's driver runs, and its chip answers
 *
 * It outlasts its members, since a tube stays as its drivers left it.
 */
struct raster_monitor {
	struct list_head node;
	const struct device *bus;
	const struct fwnode_handle *amplifier;
	bool named;
	struct device_link *link;

	spinlock_t lock; /* see above */
	struct raster_chip *members[RASTER_NUM_ROLES];
	unsigned int holds;
	unsigned int tried;
	bool lit;
	bool known;
	wait_queue_head_t acted;
	enum raster_signal signal;
	bool calm;
	bool live;
};

/* raster-ctrls.c */
int raster_ctrls_init(struct raster_chip *chip);
void raster_set_service_mode(struct raster_chip *chip, bool on);

/* raster-holds.c */
void raster_doubt_amplifier(struct raster_chip *chip);

/* raster-lane.c */
struct raster_lane *raster_lane_get(struct device *key, bool urgent);
void raster_lane_put(struct raster_lane *lane);
void raster_timer_init(struct raster_timer *timer, struct raster_chip *chip,
		       void (*run)(struct raster_chip *chip));
void raster_timer_cancel(struct raster_timer *timer);

/* raster-monitor.c */
int raster_monitors_init(void);
void raster_monitors_exit(void);

/* raster-node.c */
int devm_raster_node_add(struct raster_chip *chip);

/* raster-power.c */
int devm_raster_stop_on_unbind(struct raster_chip *chip);

/* raster-supply.c */
int devm_raster_supplies_get(struct raster_chip *chip);
bool raster_powered(struct raster_chip *chip);

/* raster-sync.c */
void raster_sync_init(struct raster_chip *chip);
int raster_apply(struct raster_chip *chip, int *val);
void raster_schedule_resync(struct raster_chip *chip);
bool raster_lost(const struct raster_chip *chip);

/* raster-sysfs.c */
int devm_raster_sysfs_add(struct raster_chip *chip);

/* raster-trips.c */
void raster_trips_free(void);

#endif
