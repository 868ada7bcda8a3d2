/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface of the core that the Raster drivers share. Documentation/architecture.rst is
 * the overview.
 *
 * The chips' registers cannot be read, so the V4L2 controls are the only record of their
 * values. A driver supplies a table of fields and an apply() callback that writes a set of
 * values to the chip. The core calls it whenever the chip has to be written: for a control
 * change, probe, resume, a retry or a resync. One such call is an "update".
 *
 * Lock order, outermost first:
 *   1. the list of monitors, or a chip's V4L2 control handler
 *   2. one bus worker, never two; "the chip is locked" means this lock, see raster_lock()
 *   3. a monitor's spinlock, or the I2C or SPI bus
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
#include "raster-verdict.h"

#define RASTER_MAX_FIELDS	32
#define RASTER_MAX_STATUS	4
#define RASTER_MAX_SUPPLIES	2
#define RASTER_MAX_ALARMS	3

/* apply() returns this if the chip's supply is meant to be off. It is written once that is on. */
#define RASTER_UNPOWERED	1
/* apply() returns this if the chip answers, but the update would harm the tube now. */
#define RASTER_REFUSED		2

/* A transfer is tried this often before failure counts, so that one glitch decides nothing. */
#define RASTER_TRIES		3

/*
 * The holds that a monitor's deflection processor puts on its amplifier. Each is only ever set
 * together with those listed above it.
 */
#define RASTER_HOLD_VIDEO	BIT(0)	/* keep video blanked */
#define RASTER_HOLD_POWER_UP	BIT(1)	/* do not power up: the beam may be standing still */
#define RASTER_HOLD_POWER	BIT(2)	/* power down: deflection may share the supply */
#define RASTER_HOLD_ALL		GENMASK(2, 0)

struct i2c_client;
struct raster_chip;
struct raster_monitor;
struct regmap;
struct regulator;

/* The part that a chip plays in a monitor */
enum raster_role {
	RASTER_NO_ROLE,
	RASTER_AMPLIFIER,
	RASTER_DEFLECTION,
	RASTER_CHASSIS,
	RASTER_NUM_ROLES
};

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
 * @role: the chip's part in a monitor; a driver that sets it calls devm_raster_join_monitor()
 * @shares_bus_worker: use one bus worker with the other chips on the same bus that set this
 * @realtime: the bus worker's thread runs at real-time priority
 * @apply: writes the chip so that it holds @val, which has one value for each field and may be
 *	overwritten. It sends only what has changed, or everything if &raster_chip.needs_rewrite
 *	is set, and blanks the display if &raster_chip.powering_down is set. Returns 0,
 *	RASTER_UNPOWERED, RASTER_REFUSED or an error.
 * @configure_control: optional: fits a control's range and default to the board. Returns 0,
 *	-ENOENT to leave the control out, or another error to fail the probe.
 * @resume: optional: runs at resume, before the chip becomes active again
 * @start: optional: runs at probe and resume, in place of the first raster_update()
 * @stop: optional: runs at suspend, shutdown and unbind, in place of the last raster_update(),
 *	and is repeated while it fails. Returning -EBUSY refuses a suspend.
 * @deactivated: optional: runs when the chip is no longer active, just before its supplies
 *	are switched off
 * @poll: runs when &raster_chip.poll_timer expires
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
	enum raster_role role;
	bool shares_bus_worker;
	bool realtime;

	int (*apply)(struct raster_chip *chip, int *val);
	int (*configure_control)(struct raster_chip *chip, unsigned int index,
				 struct v4l2_ctrl_config *cfg);
	void (*resume)(struct raster_chip *chip);
	void (*start)(struct raster_chip *chip);
	int (*stop)(struct raster_chip *chip);
	void (*deactivated)(struct raster_chip *chip);
	void (*poll)(struct raster_chip *chip);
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
 * @bus_stuck: the last read from the bus suggests that SDA is stuck low; written under @lock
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
	bool bus_stuck;
};

/**
 * struct raster_line_stage - the state of the line output stage, which outlasts a driver's binding
 * @tripped: the X-ray protection has tripped and has not been reset. It is kept here because
 *	losing a supply clears the chip's own latch.
 * @off_until: H drive must not start before this time, on the boot clock
 */
struct raster_line_stage {
	bool tripped;
	ktime_t off_until;
};

/**
 * struct raster_deflection_state - what the deflection processor's driver tells the chassis
 * @active: the driver is bound and not suspended
 * @switched_on: the driver is active, and the chip has not been silent for long enough to count
 *	as switched off
 * @answers: the last status read certainly came from the chip
 * @bus_stuck: the last status read suggests that SDA is stuck low
 * @read_at: when the last status read began
 * @h_locked: the last status read showed horizontal lock
 * @v_locked: the last status read showed vertical lock
 * @free_running: the line oscillator runs, and is neither locked nor at a forced frequency
 * @b_plus_low: B+ has certainly been lowered; or, on a board that cannot lower it, H drive has
 *	been stopped
 */
struct raster_deflection_state {
	bool active;
	bool switched_on;
	bool answers;
	bool bus_stuck;
	ktime_t read_at;
	bool h_locked;
	bool v_locked;
	bool free_running;
	bool b_plus_low;
};

/* A timer that calls @run in the bus worker's thread, with @chip locked, if @chip is active */
struct raster_timer {
	struct hrtimer hrtimer;
	struct kthread_work work;
	struct raster_chip *chip;
	void (*run)(struct raster_chip *chip);
};

/**
 * struct raster_chip - the core's state for one chip; the first member of its driver's state
 * @v4l2: counts the users of this state, which an open node keeps alive after unbinding
 * @sd: the control-only sub-device
 * @hdl: the control handler. Its lock also guards @service_mode; no timer takes that lock.
 * @dev: the bus device; the core may use it only while @active, and the driver while it is
 *	bound
 * @info: the driver's description of the chip
 * @ctrls: the controls, as one cluster indexed like the fields; NULL for those that are left
 *	out
 * @status: the status controls
 * @supplies: the regulators; NULL for those that the board does not describe
 * @hwmon: the hwmon device while it is registered, or NULL
 * @monitor: the monitor that the chip has joined, or NULL
 * @line_stage: the monitor's record of the line stage. Only the deflection processor has it,
 *	and @worker's lock guards it.
 * @may_be_absent: the chip may be switched on later, so probe succeeds even without an answer
 * @service_mode: the service controls are writable
 * @pending_notifications: a mask of the items that @notify_work has yet to pass to the driver
 * @notify_work: calls the driver's notify()
 * @worker: the bus worker, whose lock guards the bus, the members below and the driver's state
 * @node: the V4L2 device node while it is registered, or NULL
 * @val: the controls' values
 * @packed: the values that raster_pack_registers() last saw
 * @supplies_on: a mask of the supplies that are switched on
 * @active: the driver is bound and not suspended; only then may the bus be used
 * @absent: the chip has never answered; a control that is written meanwhile just keeps its
 *	value
 * @powering_down: the chip is about to be suspended, shut down or cut off from its supplies
 * @stop_forced: this is the last try at stopping the chip, and the driver must not refuse it
 * @needs_rewrite: the chip's registers are unknown, so the next update must send all of them
 * @update_refused: the driver's last apply() returned RASTER_REFUSED
 * @blanked: for an amplifier: it has accepted a blanking write since it last had video on or
 *	was without its supply
 * @error: why the last update failed, or 0
 * @failures: how many updates have failed in a row, up to RASTER_TRIES
 * @error_since: when the updates began to fail
 * @retry_ms: the delay before the next retry
 * @resync_ms: the period of @resync_timer, or 0 for none
 * @update_timer: retries a failed update, or makes the next step of a gradual one
 * @resync_timer: sends every register again
 * @poll_timer: runs the driver's poll()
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
	struct device *hwmon;
	struct raster_monitor *monitor;
	struct raster_line_stage *line_stage;
	bool may_be_absent;
	bool service_mode;
	unsigned long pending_notifications;
	struct work_struct notify_work;

	struct raster_bus_worker *worker;
	struct video_device *node;
	int val[RASTER_MAX_FIELDS];
	u16 packed[RASTER_MAX_FIELDS];
	unsigned int supplies_on;
	bool active;
	bool absent;
	bool powering_down;
	bool stop_forced;
	bool needs_rewrite;
	bool update_refused;
	bool blanked;
	int error;
	int failures;
	ktime_t error_since;
	unsigned int retry_ms;
	unsigned int resync_ms;
	struct raster_timer update_timer;
	struct raster_timer resync_timer;
	struct raster_timer poll_timer;
};

/* raster-bus-worker.c */
void raster_timer_at(struct raster_timer *timer, ktime_t when);
void raster_timer_now(struct raster_timer *timer);

/* raster-chip.c */
void *devm_raster_alloc(struct device *dev, const struct raster_info *info, size_t size);
int devm_raster_register(struct raster_chip *chip);
void raster_notify(struct raster_chip *chip, unsigned int item);

/* raster-ctrls.c */
int raster_set_control(struct raster_chip *chip, unsigned int index, int val);
void raster_status_changed(struct raster_chip *chip, unsigned int index, int val);

/* raster-firmware.c */
int raster_read_cells(struct device *dev, const char *name, u32 *val, int count, u32 min, u32 max);
int raster_read_limits(struct device *dev, const char *start_name, const char *range_name,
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
struct regmap *devm_raster_regmap_i2c(struct i2c_client *client, unsigned int num_regs,
				      bool pairs, unsigned int *max_len);

/* raster-monitor.c */
int devm_raster_join_monitor(struct raster_chip *chip);
ssize_t raster_member_show(struct raster_chip *chip, enum raster_role role, char *buf);

/* raster-monitor-holds.c */
void raster_add_holds(struct raster_chip *chip, unsigned int holds);
void raster_release_holds(struct raster_chip *chip, unsigned int keep);
void raster_poll_amplifier(struct raster_chip *chip);
void raster_retry_amplifier(struct raster_chip *chip);
bool raster_video_blanked(struct raster_chip *chip);
void raster_assume_video_on(struct raster_chip *chip);
bool raster_amplifier_has_acted(struct raster_chip *chip);
bool raster_amplifier_held(struct raster_chip *chip);
unsigned int raster_amplifier_update_begin(struct raster_chip *chip);
void raster_amplifier_update_end(struct raster_chip *chip, unsigned int holds, int result);

/* raster-monitor-verdict.c */
void raster_set_verdict(struct raster_chip *chip, enum raster_verdict verdict);
enum raster_verdict raster_get_verdict(struct raster_chip *chip);
void raster_set_deflection_state(struct raster_chip *chip, enum raster_verdict verdict,
				 struct raster_deflection_state state);
struct raster_deflection_state raster_get_deflection_state(struct raster_chip *chip);
bool raster_safe_to_switch(struct raster_chip *chip);

/* raster-power.c */
extern const struct dev_pm_ops raster_pm_ops;
int raster_start(struct raster_chip *chip);
void raster_shutdown(struct device *dev);

/* raster-supply.c */
int raster_supply_on(struct raster_chip *chip, unsigned int index);
void raster_supplies_off(struct raster_chip *chip);
bool raster_supply_may_be_on(struct raster_chip *chip, unsigned int index);

/* raster-update.c */
int raster_update(struct raster_chip *chip);
int raster_resync(struct raster_chip *chip);
int raster_detect_bus_hang(int result, ktime_t began);
void raster_transfer_failed(struct raster_chip *chip, int error);
void raster_mark_present(struct raster_chip *chip);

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

/* Returns how much longer H drive has to stay off, or 0. */
static inline s64 raster_h_drive_wait_us(const struct raster_line_stage *line_stage)
{
	return max_t(s64, ktime_us_delta(line_stage->off_until, ktime_get_boottime()), 0);
}

/**
 * raster_get_control - get the value that the user has given a control
 * @chip: the chip, locked
 * @index: the control's index in the table of fields
 *
 * Return: the value. While apply() is handling a change, this is still the old value. For a
 * control that the board leaves out, it is the default.
 */
static inline int raster_get_control(const struct raster_chip *chip, unsigned int index)
{
	return chip->val[index];
}

#endif
