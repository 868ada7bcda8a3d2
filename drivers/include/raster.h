/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface of the core that the Raster drivers share. Documentation/architecture.rst is
 * the overview.
 *
 * The chips' registers cannot be read, so the V4L2 controls are the only record of their
 * values. A driver supplies a table of fields and a callback that writes a set of values to the
 * chip. One such call is an "update". The core knows nothing of tubes: a chip that belongs to
 * one joins a monitor, whose supervisor then makes its updates. See raster-monitor.h.
 *
 * Lock order, outermost first:
 *   1. the list of monitors, or a chip's V4L2 control handler
 *   2. one bus worker, never two; "the chip is locked" means this lock, see raster_lock()
 *   3. a monitor's spinlock, a shared bus's spinlock, or the I2C or SPI bus
 */

#ifndef RASTER_H
#define RASTER_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/kref.h>
#include <linux/kthread.h>
#include <linux/list.h>
#include <linux/pm.h>
#include <linux/rtmutex.h>
#include <linux/workqueue.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-subdev.h>

#include "raster-field.h"

#define RASTER_MAX_FIELDS	32
#define RASTER_MAX_STATUS	4
#define RASTER_MAX_SUPPLIES	2
#define RASTER_MAX_ALARMS	3
#define RASTER_MESSAGE_SIZE	128
#define RASTER_RESYNC_MAX_MS	3600000

/* In the values that a write leaves behind: this control's register was not to be written */
#define RASTER_NOT_SENT		(-1)

/* A transfer is tried this often before failure counts, so that one glitch decides nothing. */
#define RASTER_TRIES		3

struct i2c_client;
struct raster_chip;
struct raster_hwmon;
struct raster_monitor;
struct raster_shared_bus;
struct raster_updater;
struct regmap;
struct regulator;

/**
 * struct raster_alarm - one hwmon alarm
 * @label: the channel's label; NULL marks an unused entry
 * @critical: the file is inN_crit_alarm rather than inN_alarm
 */
struct raster_alarm {
	const char *label;
	bool critical;
};

/**
 * struct raster_hwmon_info - a driver's description of its hwmon device
 * @name: the name of the hwmon device
 * @alarms: the alarms, indexed by hwmon channel
 * @get_alarm: returns 1 if an alarm is raised, 0 if it is not, or an error
 * @get_interval: optional: returns update_interval, in milliseconds
 * @set_interval: sets update_interval; give both interval callbacks or neither
 *
 * The callbacks run with the chip unlocked.
 */
struct raster_hwmon_info {
	const char *name;
	struct raster_alarm alarms[RASTER_MAX_ALARMS];
	int (*get_alarm)(struct raster_chip *chip, unsigned int index);
	unsigned int (*get_interval)(struct raster_chip *chip);
	void (*set_interval)(struct raster_chip *chip, long ms);
};

/**
 * struct raster_info - what a driver tells the core about its kind of chip
 * @fields: the table of controls
 * @num_fields: the length of @fields; at most RASTER_MAX_FIELDS
 * @status: the table of read-only controls, whose values come from @get_status
 * @num_status: the length of @status; at most RASTER_MAX_STATUS
 * @groups: optional: the driver's own sysfs files
 * @hwmon: optional: the alarms, for devm_raster_hwmon_add()
 * @supplies: the names of the optional supplies, in the order that the driver switches them on
 * @shares_bus_worker: use one bus worker with the other chips on the same bus that set this
 * @realtime: the bus worker's thread runs at real-time priority
 * @resync_ms: the time between two rewrites at first, or 0 for none
 * @write: for a chip that joins no monitor: writes it so that it holds @val, which has one value
 *	for each field, and leaves there what it sent. It sends only what has changed, or everything
 *	if &raster_chip.needs_rewrite is set, and blanks the display if raster_powers_down().
 *	Returns 0 or an error.
 * @configure_control: optional: fits a control's range and default to the board. Returns 0,
 *	-ENOENT to leave the control out, or another error to fail the probe.
 * @get_status: returns the value of a status control, or an error. A node that is still open
 *	may call it after the driver is unbound.
 * @notify: tells user space about one item that was passed to raster_notify(). It may block.
 *
 * All callbacks except @configure_control and @notify run with the chip locked.
 */
struct raster_info {
	const struct raster_field *fields;
	unsigned int num_fields;
	const struct raster_field *status;
	unsigned int num_status;
	const struct attribute_group * const *groups;
	const struct raster_hwmon_info *hwmon;
	const char *supplies[RASTER_MAX_SUPPLIES];
	bool shares_bus_worker;
	bool realtime;
	unsigned int resync_ms;

	int (*write)(struct raster_chip *chip, int *val);
	int (*configure_control)(struct raster_chip *chip, unsigned int index,
				 struct v4l2_ctrl_config *cfg);
	int (*get_status)(struct raster_chip *chip, unsigned int index);
	void (*notify)(struct raster_chip *chip, unsigned int item);
};

/**
 * struct raster_bus_worker - the lock and the thread that the monitor chips on one bus share
 * @node: the entry in the list of bus workers
 * @users: counts the chips that use this bus worker
 * @key: the device that identifies it: the bus, or the chip if it is not shared; only compared
 * @lock: guards the chips' state and transfers. Its priority inheritance lends the thread's
 *	priority to any task that the thread has to wait for.
 * @thread: runs the chips' timers
 *
 * Sharing the lock keeps other writers from getting between a status read and
 * the blanking that it calls for. Not sharing it between buses keeps a bus that
 * hangs from delaying any other.
 */
struct raster_bus_worker {
	struct list_head node;
	struct kref users;
	const void *key;
	struct rt_mutex lock;
	struct kthread_worker *thread;
};

/**
 * enum raster_phase - where a chip's driver is in its life
 * @RASTER_INACTIVE: it has yet to start, or has stopped. The bus must not be used.
 * @RASTER_ACTIVE: it is bound and not suspended
 * @RASTER_UNBINDING: it is about to go, and the display keeps its picture
 * @RASTER_POWERING_DOWN: the chip is about to be suspended, shut down or cut off from its
 *	supplies
 * @RASTER_LAST_TRY: stopping the chip has failed so far, and this try must not be refused
 */
enum raster_phase {
	RASTER_INACTIVE,
	RASTER_ACTIVE,
	RASTER_UNBINDING,
	RASTER_POWERING_DOWN,
	RASTER_LAST_TRY,
};

/**
 * struct raster_state - what a status/state file shows
 * @name: the state's word
 * @cause: the word for its cause
 * @since: when the state began, on the boot-time clock
 */
struct raster_state {
	const char *name;
	const char *cause;
	ktime_t since;
};

/**
 * struct raster_traced - what the trace events have shown of a chip
 * @valid: the last update was traced
 * @result: its result
 * @val: its values
 */
struct raster_traced {
	bool valid;
	int result;
	u16 val[RASTER_MAX_FIELDS];
};

/**
 * struct raster_chip - the core's state for one chip; the first member of its driver's state
 * @v4l2: counts the users of this state, which an open node keeps alive after unbinding
 * @sd: the control-only sub-device
 * @hdl: the control handler. Its lock also guards @service_mode; no timer takes that lock.
 * @dev: the bus device; the core may use it only while the chip is active, and the driver
 *	while it is bound
 * @info: the driver's description of the chip
 * @ctrls: the controls, as one cluster indexed like the fields; NULL for those that are left
 *	out
 * @status: the status controls
 * @supplies: the regulators; NULL for those that the board does not describe
 * @hwmon: the hwmon device while it is registered, or NULL
 * @updater: makes the chip's updates: the core itself, or the supervisor of @monitor
 * @monitor: the monitor that the chip has joined, or NULL
 * @shared_bus: for an I2C chip: the wires that its rewrites share with those of other chips
 * @rewrite_us: how long a rewrite takes on those wires
 * @config_error: what is wrong with the chip's firmware properties, or an empty string
 * @may_be_absent: the chip may be switched on later, so probe succeeds even without an answer
 * @service_mode: the service controls are writable
 * @pending_notifications: a mask of the items that @notify_work has yet to pass to the driver
 * @notify_work: calls the driver's notify()
 * @worker: the bus worker, whose lock guards the bus, the members below and the driver's state
 * @node: the V4L2 device node while it is registered, or NULL
 * @val: the controls' values
 * @packed: the values that raster_pack_registers() last saw
 * @supplies_on: a mask of the supplies that are switched on
 * @phase: see &enum raster_phase
 * @absent: the chip has never answered; a control that is written meanwhile just keeps its
 *	value
 * @needs_rewrite: the next update must send every register
 * @error: why the last transfer failed, or 0 once the chip has been rewritten since
 * @error_logged: the log has a line about these failures
 * @failures: how many transfers have failed in a row; it stops counting at some point
 * @outages: how often a transfer has failed after one that worked
 * @error_since: when the first of them failed
 * @failed_at: when the last of them failed
 * @resync_ms: the time between two rewrites, or 0 for none
 * @rewritten_at: when the last rewrite that worked began
 * @rewrite_turn: when the next rewrite has its turn on @shared_bus, or 0 if it has none yet
 * @next_step_at: when the driver needs another update for a gradual change, or 0
 * @reason: the word for whatever has asked for the present update, or NULL if nothing has
 * @traced: see &struct raster_traced
 * @timer: queues @timer_work
 * @timer_at: when @timer expires, or KTIME_MAX
 * @timer_work: lets @updater do what is due, in the bus worker's thread
 */
struct raster_chip {
	struct v4l2_device v4l2;
	struct v4l2_subdev sd;
	struct v4l2_ctrl_handler hdl;
	struct device *dev;
	const struct raster_info *info;
	struct v4l2_ctrl *ctrls[RASTER_MAX_FIELDS];
	struct v4l2_ctrl *status[RASTER_MAX_STATUS];
	struct regulator *supplies[RASTER_MAX_SUPPLIES];
	struct raster_hwmon *hwmon;
	const struct raster_updater *updater;
	struct raster_monitor *monitor;
	struct raster_shared_bus *shared_bus;
	unsigned int rewrite_us;
	char config_error[RASTER_MESSAGE_SIZE];
	bool may_be_absent;
	bool service_mode;
	unsigned long pending_notifications;
	struct work_struct notify_work;

	struct raster_bus_worker *worker;
	struct video_device *node;
	int val[RASTER_MAX_FIELDS];
	u16 packed[RASTER_MAX_FIELDS];
	unsigned int supplies_on;
	enum raster_phase phase;
	bool absent;
	bool needs_rewrite;
	int error;
	bool error_logged;
	unsigned int failures;
	unsigned int outages;
	ktime_t error_since;
	ktime_t failed_at;
	unsigned int resync_ms;
	ktime_t rewritten_at;
	ktime_t rewrite_turn;
	ktime_t next_step_at;
	const char *reason;
	struct raster_traced traced;
	struct hrtimer timer;
	ktime_t timer_at;
	struct kthread_work timer_work;
};

/* raster-chip.c */
void *devm_raster_alloc(struct device *dev, const struct raster_info *info, size_t size);
int devm_raster_register(struct raster_chip *chip);

/* raster-ctrls.c */
int raster_set_control(struct raster_chip *chip, unsigned int index, int val);
void raster_status_changed(struct raster_chip *chip, unsigned int index, int val);

/* raster-firmware.c */
__printf(2, 3) int raster_config_error(struct raster_chip *chip, const char *fmt, ...);
int raster_read_cells(struct raster_chip *chip, const char *name, u32 *val, int count, u32 min,
		      u32 max);
int raster_read_limits(struct raster_chip *chip, const char *start_name, const char *range_name,
		       struct v4l2_ctrl_config *cfg);

/* raster-hwmon.c */
#if IS_ENABLED(CONFIG_HWMON)
int devm_raster_hwmon_add(struct raster_chip *chip);
void raster_hwmon_notify(struct raster_chip *chip, unsigned int index);
#else
static inline int devm_raster_hwmon_add(struct raster_chip *chip)
{
	return 0;
}

static inline void raster_hwmon_notify(struct raster_chip *chip, unsigned int index)
{
}
#endif

/* raster-i2c.c */
u32 raster_i2c_clock_hz(struct i2c_client *client);
struct regmap *devm_raster_regmap_i2c(struct raster_chip *chip, unsigned int num_regs, bool pairs,
				      unsigned int *max_len);

/* raster-notify.c */
void raster_notify(struct raster_chip *chip, unsigned int item);

/* raster-power.c */
extern const struct dev_pm_ops raster_pm_ops;
int raster_start(struct raster_chip *chip);
void raster_shutdown(struct device *dev);

/* raster-supply.c */
int raster_supply_on(struct raster_chip *chip, unsigned int index);
void raster_supply_off(struct raster_chip *chip, unsigned int index);
bool raster_supply_may_be_on(struct raster_chip *chip, unsigned int index);

/* raster-trace.c */
void raster_record_state(struct raster_state *state, const char *device, const char *name,
			 const char *cause);

/* raster-update.c */
int raster_update(struct raster_chip *chip, const char *reason);
void raster_record_failure(struct raster_chip *chip, int error);

/* raster-value.c */
u32 raster_pack_registers(struct raster_chip *chip, const int *val, u8 *regs,
			  unsigned int num_regs);
int raster_parse_number(const char *buf, size_t count, int min, int max);

/* Locks a chip, and with it every other chip that shares its bus worker. */
static inline void raster_lock(struct raster_chip *chip)
{
	rt_mutex_lock(&chip->worker->lock);
}

static inline void raster_unlock(struct raster_chip *chip)
{
	rt_mutex_unlock(&chip->worker->lock);
}

/* Returns whether the bus may be used: the driver has started, and has not finished stopping. */
static inline bool raster_is_active(const struct raster_chip *chip)
{
	return chip->phase != RASTER_INACTIVE;
}

static inline bool raster_powers_down(const struct raster_chip *chip)
{
	return chip->phase >= RASTER_POWERING_DOWN;
}

/**
 * raster_get_control - get the value that the user has given a control
 * @chip: the chip, locked
 * @index: the control's index in the table of fields
 *
 * Return: the value. For a control that the board leaves out, it is the default.
 */
static inline int raster_get_control(const struct raster_chip *chip, unsigned int index)
{
	return chip->val[index];
}

#endif
