/* SPDX-License-Identifier: GPL-2.0-only */
/* Declarations that the core shares with the monitor's supervisor, but not with the drivers. */

#ifndef RASTER_CORE_H
#define RASTER_CORE_H

#include "raster.h"

/* No update on a working bus takes nearly this long, so one that does means a hung bus. */
#define RASTER_HUNG_MS	500

/* The core's own item for raster_notify(): bus_error has changed from or to 0 */
#define RASTER_NOTIFY_BUS	(BITS_PER_LONG - 1)

/**
 * struct raster_updater - makes a chip's updates
 * @start: at probe and resume: writes the chip, which has just become active
 * @update: writes the chip now, because its controls have changed or the user wants a rewrite.
 *	Returns 0 or an error.
 * @run: does whatever is due, and sets the timer
 * @stop: makes the last update before suspend, shutdown or unbind, and is repeated while it
 *	fails. Returns 0 or an error; -EBUSY refuses a suspend.
 * @stopped: optional: the chip is now inactive, and its supplies are off. @picture_stays says
 *	that it was unbound, successfully, without being powered down.
 * @must_power_down: optional: returns whether the display cannot keep its picture after an
 *	unbind
 * @must_stop: any failure of @stop refuses a suspend, unless the chip seems to be switched off
 *
 * All run with the chip locked, and all but @stopped only while it is active.
 */
struct raster_updater {
	void (*start)(struct raster_chip *chip);
	int (*update)(struct raster_chip *chip);
	void (*run)(struct raster_chip *chip);
	int (*stop)(struct raster_chip *chip);
	void (*stopped)(struct raster_chip *chip, bool picture_stays);
	bool (*must_power_down)(struct raster_chip *chip);
	bool must_stop;
};

/* raster-bus-worker.c */
struct raster_bus_worker *raster_bus_worker_get(struct device *key, bool realtime);
void raster_bus_worker_put(struct raster_bus_worker *worker);
void raster_timer_init(struct raster_chip *chip);
void raster_timer_now(struct raster_chip *chip);
void raster_timer_at(struct raster_chip *chip, ktime_t when);
void raster_timer_cancel(struct raster_chip *chip);

/* raster-ctrls.c */
int raster_ctrls_init(struct raster_chip *chip);
void raster_set_service_mode(struct raster_chip *chip, bool on);

/* raster-node.c */
int devm_raster_node_add(struct raster_chip *chip);

/* raster-notify.c */
void raster_notify_work(struct work_struct *work);

/* raster-power.c */
int devm_raster_stop_on_unbind(struct raster_chip *chip);

/* raster-shared-bus.c */
int devm_raster_share_bus(struct raster_chip *chip, const void *wires);
ktime_t raster_take_turn(struct raster_chip *chip, ktime_t now);

/* raster-supply.c */
int devm_raster_supplies_get(struct raster_chip *chip);

/* raster-sysfs.c */
int devm_raster_sysfs_add(struct raster_chip *chip);

/* raster-trace.c */
void raster_trace_write(struct raster_chip *chip, const int *val, int result);

/* raster-update.c */
extern const struct raster_updater raster_own_updater;
int raster_detect_bus_hang(int result, ktime_t began);
void raster_record_update(struct raster_chip *chip, int error, ktime_t began);
bool raster_is_unreachable(const struct raster_chip *chip);
bool raster_seems_switched_off(const struct raster_chip *chip);
ktime_t raster_rewrite_time(const struct raster_chip *chip, unsigned int interval_ms);
bool raster_rewrite_is_due(struct raster_chip *chip, unsigned int interval_ms, ktime_t now);

#endif
