/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The core that the Raster drivers share.
 *
 * The chips' registers cannot be read, so the V4L2 controls are the one source
 * of truth. A driver supplies a table of fields and an apply() routine that
 * brings the chip to a set of values; the core calls it for every reason that
 * there is to write: a control change, probe, resume, a retry or a resync.
 *
 * Lock order:
 *   the lock of a chip that owns a gate (the deflection processor)
 *     the lock of a gated chip (the amplifier)
 *       the gates' spinlock, or the bus
 */

#ifndef RASTER_H
#define RASTER_H

#include <linux/device.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/workqueue.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-subdev.h>

#include "raster-field.h"

#define RASTER_MAX_FIELDS	32
#define RASTER_MAX_STATUS	4
#define RASTER_MAX_SUPPLIES	2

struct i2c_client;
struct raster_chip;
struct regmap;
struct regulator;

/**
 * struct raster_info - what a driver tells the core about its kind of chip
 * @fields: the controls
 * @num_fields: how many; at most RASTER_MAX_FIELDS
 * @status: read-only controls, read through @get_status
 * @num_status: how many; at most RASTER_MAX_STATUS
 * @supplies: optional supplies, in the order that they are switched on
 * @late_supplies: a mask of those that @apply switches on itself
 * @gated: whether a &struct raster_gate may blank this chip
 * @apply: bring the chip to @val, one value for each field, which it may
 *	overwrite. It sends only what differs, or everything when the chip is
 *	stale, and darkens the display when the chip is parked.
 * @adjust: optional: fit a control's range and default to the board. Returns
 *	-ENOENT to leave the control out.
 * @start: optional: replaces the first raster_sync() after power-on
 * @stop: optional: replaces the last raster_sync() before power-off. An error
 *	refuses a suspend.
 * @get_status: the value of a status control, or an error; an open node may ask
 *	after unbinding
 *
 * All callbacks but @adjust run with the chip's lock held.
 */
struct raster_info {
	const struct raster_field *fields;
	unsigned int num_fields;
	const struct raster_field *status;
	unsigned int num_status;
	const char *supplies[RASTER_MAX_SUPPLIES];
	unsigned int late_supplies;
	bool gated;

	int (*apply)(struct raster_chip *chip, int *val);
	int (*adjust)(struct raster_chip *chip, unsigned int index,
		      struct v4l2_ctrl_config *cfg);
	int (*start)(struct raster_chip *chip);
	int (*stop)(struct raster_chip *chip);
	int (*get_status)(struct raster_chip *chip, unsigned int index);
};

/**
 * struct raster_chip - one chip; the first member of its driver's state
 * @v4l2: counts the users; an open node keeps the state alive after unbinding
 * @sd: the control-only sub-device
 * @hdl: the controls
 * @type_ops: V4L2's own, but for a quicker comparison
 * @dev: the bus device; may be used only while @running, or by its driver
 * @info: the kind of chip
 * @ctrls: one cluster, indexed like the fields; NULL where left out
 * @status: the status controls
 * @supplies: NULL where the board describes none
 * @gated_node: place in the list of gated chips, under the gates' spinlock
 * @gated: a closed gate holds the chip; written under the gates' spinlock
 * @lock: guards the controls, the bus, the members below and the driver's state
 * @node: the device node while it is registered
 * @packed: the values that raster_pack() last saw
 * @supplies_on: a mask of the supplies that are switched on
 * @running: bound and awake: the only time that the bus may be touched
 * @parked: about to suspend, shut down or lose its supplies
 * @stale: the chip may hold anything
 * @service_mode: the service controls are writable
 * @error: why the last update failed, or 0
 * @retry_ms: the delay before the next retry
 * @retry: repairs the chip after a failed update
 * @resync_ms: the period of @resync, or 0
 * @resync: sends every register again
 */
struct raster_chip {
	struct v4l2_device v4l2;
	struct v4l2_subdev sd;
	struct v4l2_ctrl_handler hdl;
	struct v4l2_ctrl_type_ops type_ops;
	struct device *dev;
	const struct raster_info *info;
	struct v4l2_ctrl *ctrls[RASTER_MAX_FIELDS];
	struct v4l2_ctrl *status[RASTER_MAX_STATUS];
	struct regulator *supplies[RASTER_MAX_SUPPLIES];
	struct list_head gated_node;
	bool gated;

	struct mutex lock; /* see above */
	struct video_device *node;
	u16 packed[RASTER_MAX_FIELDS];
	unsigned int supplies_on;
	bool running;
	bool parked;
	bool stale;
	bool service_mode;
	int error;
	unsigned int retry_ms;
	struct delayed_work retry;
	unsigned int resync_ms;
	struct delayed_work resync;
};

/**
 * struct raster_gate - lets one chip blank another that it does not depend on
 * @node: place in the list of gates
 * @bus: without a @target, the gate acts on the gated chip on this bus
 * @target: the firmware node of the chip to act on, or NULL
 * @closed: whether that chip is held blank
 */
struct raster_gate {
	struct list_head node;
	const struct device *bus;
	const struct fwnode_handle *target;
	bool closed;
};

/* raster-chip.c */
void *devm_raster_alloc(struct device *dev, const struct raster_info *info, size_t size);
int devm_raster_register(struct raster_chip *chip);

/* raster-power.c */
extern const struct dev_pm_ops raster_pm_ops;
int raster_supply_on(struct raster_chip *chip, unsigned int index);
void raster_shutdown(struct device *dev);

/* raster-ctrls.c */
int raster_set(struct raster_chip *chip, unsigned int index, int val);
void raster_status_changed(struct raster_chip *chip, unsigned int index, int val);

/* raster-sync.c */
int raster_sync(struct raster_chip *chip);
int raster_resync(struct raster_chip *chip);
void raster_fault(struct raster_chip *chip, int error);

/* raster-gate.c */
int devm_raster_gate_add(struct device *dev, struct raster_gate *gate,
			 const struct fwnode_handle *target);
void raster_gate_set(struct raster_gate *gate, bool closed);
void raster_gate_resync(struct raster_gate *gate);
struct raster_chip *raster_gate_pause(struct raster_gate *gate);
void raster_gate_resume(struct raster_chip *chip);
ssize_t raster_gate_show(struct raster_gate *gate, char *buf);

/* raster-i2c.c */
struct regmap *devm_raster_regmap_i2c(struct i2c_client *client, unsigned int num_regs,
				      bool pairs, unsigned int *max_len);

/* raster-value.c */
u32 raster_pack(struct raster_chip *chip, const int *val, u8 *regs, unsigned int num_regs);
int raster_parse(const char *buf, size_t count, int min, int max);

/**
 * raster_get - the value that the user has given a control
 * @chip: the chip, locked
 * @index: the field
 *
 * Return: the value; the default for a control that the board leaves out.
 */
static inline int raster_get(const struct raster_chip *chip, unsigned int index)
{
	const struct v4l2_ctrl *ctrl = chip->ctrls[index];

	return ctrl ? ctrl->cur.val : chip->info->fields[index].def;
}

#endif
