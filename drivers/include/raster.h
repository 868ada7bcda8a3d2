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
 *   the list of monitors, or a chip's V4L2 control handler
 *     a lane, and never two: raster_lock()
 *       a monitor's spinlock, or the bus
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

/* From apply(): the chip is meant to have no supply, and is written when it has. */
#define RASTER_UNPOWERED	1
/* From apply(): the chip answers, but the update would harm the tube now. */
#define RASTER_REFUSED		2

/* One spoiled transfer must not decide anything. */
#define RASTER_TRIES		3

/* What a monitor's deflection asks of its amplifier. Each comes with those above it. */
#define RASTER_HOLD_VIDEO	BIT(0)	/* stay blank */
#define RASTER_HOLD_POWER_UP	BIT(1)	/* switch no supply on: the beam may stand still */
#define RASTER_HOLD_POWER	BIT(2)	/* switch off: the supply may be the deflection's too */
#define RASTER_HOLD_ALL		GENMASK(2, 0)

struct i2c_client;
struct raster_chip;
struct raster_monitor;
struct regmap;
struct regulator;

/* A chip's part in a monitor */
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
 * @fields: the controls
 * @num_fields: how many; at most RASTER_MAX_FIELDS
 * @status: read-only controls, read through @get_status
 * @num_status: how many; at most RASTER_MAX_STATUS
 * @groups: optional: the driver's own sysfs files
 * @hwmon: optional: the alarms, for devm_raster_hwmon_add()
 * @supplies: optional supplies, in the order that the driver switches them on
 * @role: a chip that has one calls devm_raster_join_monitor()
 * @shares_bus_worker: use one bus worker with the other chips on the same bus that set this
 * @realtime: the bus worker's thread runs at real-time priority
 * @apply: bring the chip to @val, one value for each field, which it may
 *	overwrite. It sends only what differs, or everything when the chip is
 *	stale, and darkens the display when the chip is parked. Returns 0,
 *	RASTER_UNPOWERED, RASTER_REFUSED or an error.
 * @configure_control: optional: fit a control's range and default to the board. Returns
 *	-ENOENT to leave the control out.
 * @resume: optional: runs at resume, before the chip becomes active again
 * @start: optional: replaces the first raster_update() of probe and resume
 * @stop: optional: replaces the last raster_update(), and is repeated while it
 *	fails. -EBUSY refuses a suspend.
 * @deactivated: optional: runs when the chip is no longer active, just before its supplies
 *	are switched off
 * @poll: runs when the chip's poll timer expires
 * @get_status: the value of a status control, or an error; an open node may ask
 *	after unbinding
 * @notify: passes on one item of raster_notify(), and may wait for any task
 *
 * All callbacks but @configure_control and @notify run with the chip locked.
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
 * struct raster_bus_worker - one lock and one thread for the monitor chips on a bus
 * @node: place in the list of lanes
 * @users: counts the chips
 * @key: what they have in common; only compared
 * @lock: passes the thread's priority on to a writer that is in its way
 * @thread: the thread, which runs the chips' timers
 * @bus_stuck: the last read from the bus suggests that it is stuck low; under @lock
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
 * struct raster_line_stage - what a monitor keeps for its deflection, from one binding to the next
 * @tripped: the X-ray protection awaits a reset. A dropped supply clears the chip's own latch.
 * @off_until: H drive must not start before this time, on the boot clock
 */
struct raster_line_stage {
	bool tripped;
	ktime_t off_until;
};

/**
 * struct raster_deflection_state - what the deflection tells the chassis
 * @active: its driver is bound and awake
 * @switched_on: and its chip has not been silent for so long that it counts as off
 * @answers: the last status read surely came from the chip
 * @bus_stuck: that read suggests that SDA is held low
 * @read_at: when that read began
 * @h_locked: it showed horizontal lock
 * @v_locked: it showed vertical lock
 * @free_running: the line oscillator runs, and is neither locked nor forced
 * @b_plus_low: B+ has surely been lowered; where it cannot be, H drive has been stopped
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

/* Calls @run in the lane's thread, with @chip locked, if that is running. */
struct raster_timer {
	struct hrtimer hrtimer;
	struct kthread_work work;
	struct raster_chip *chip;
	void (*run)(struct raster_chip *chip);
};

/**
 * struct raster_chip - one chip; the first member of its driver's state
 * @v4l2: counts the users; an open node keeps the state alive after unbinding
 * @sd: the control-only sub-device
 * @hdl: the controls. Its lock also guards @service_mode; no timer needs it.
 * @dev: the bus device; may be used only while @active, or by its driver
 * @info: the kind of chip
 * @ctrls: one cluster, indexed like the fields; NULL where left out
 * @status: the status controls
 * @supplies: NULL where the board describes none
 * @hwmon: the hwmon device while it is registered, or NULL
 * @monitor: the one that it has joined
 * @line_stage: for the deflection, the monitor's record; guarded by @worker's lock
 * @may_be_absent: it may be switched on later, so silence does not fail its probe
 * @service_mode: the service controls are writable
 * @pending_notifications: a mask of the items that @notify_work has yet to pass on
 * @notify_work: calls the driver's notify()
 * @worker: its lock guards the bus, the members below and the driver's state
 * @node: the device node while it is registered
 * @val: the controls' values
 * @packed: the values that raster_pack_registers() last saw
 * @supplies_on: a mask of the supplies that are switched on
 * @active: bound and awake: the only time that the bus may be touched
 * @absent: it has not answered yet; controls keep what they are given
 * @powering_down: about to suspend, shut down or lose its supplies
 * @stop_forced: this is the last try at stopping, and cannot be refused
 * @needs_rewrite: the chip may hold anything
 * @update_refused: its driver refused the last update
 * @blanked: an amplifier has taken a blanking write since it was last lit or off
 * @error: why the last update failed, or 0
 * @failures: how many have failed in a row, up to the number that decides
 * @error_since: when the updates began to fail
 * @retry_ms: the delay before the next retry
 * @resync_timer_ms: the period of @resync_timer, or 0
 * @update_timer: retries a failed update, or makes the next step of a slow one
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

/* raster-bus-worker.c */
void raster_timer_at(struct raster_timer *timer, ktime_t when);
void raster_timer_now(struct raster_timer *timer);

/* raster-monitor.c */
int devm_raster_join_monitor(struct raster_chip *chip);
ssize_t raster_member_show(struct raster_chip *chip, enum raster_role role, char *buf);

/* raster-power.c */
extern const struct dev_pm_ops raster_pm_ops;
int raster_start(struct raster_chip *chip);
void raster_shutdown(struct device *dev);

/* raster-monitor-verdict.c */
void raster_set_verdict(struct raster_chip *chip, enum raster_verdict verdict);
enum raster_verdict raster_get_verdict(struct raster_chip *chip);
void raster_set_deflection_state(struct raster_chip *chip, enum raster_verdict verdict,
				 struct raster_deflection_state state);
struct raster_deflection_state raster_get_deflection_state(struct raster_chip *chip);
bool raster_safe_to_switch(struct raster_chip *chip);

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

static inline void raster_lock(struct raster_chip *chip)
{
	rt_mutex_lock(&chip->worker->lock);
}

static inline void raster_unlock(struct raster_chip *chip)
{
	rt_mutex_unlock(&chip->worker->lock);
}

/* How much longer H drive has to stay off */
static inline s64 raster_h_drive_wait_us(const struct raster_line_stage *line_stage)
{
	return max_t(s64, ktime_us_delta(line_stage->off_until, ktime_get_boottime()), 0);
}

/**
 * raster_get_control - the value that the user has given a control
 * @chip: the chip, locked
 * @index: the field
 *
 * Return: the value, which is still the old one while apply() is given a change;
 * the default for a control that the board leaves out.
 */
static inline int raster_get_control(const struct raster_chip *chip, unsigned int index)
{
	return chip->val[index];
}

#endif
