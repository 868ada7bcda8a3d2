/* SPDX-License-Identifier: GPL-2.0-only */
/* A monitor's state, and the declarations that the supervisor's files share. */

#ifndef MONITOR_H
#define MONITOR_H

#include <linux/i2c.h>
#include <linux/ratelimit_types.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "../core/raster-core.h"
#include "monitor-decide.h"

#define MONITOR_PROP_DEFLECTION	"raster,deflection"
#define MONITOR_NAME_SIZE	256

/* The bits of &raster_monitor.due, besides one for the write of each role */
#define MONITOR_DUE_READ	RASTER_NUM_ROLES	/* a status read */
#define MONITOR_DUE_COIL	(RASTER_NUM_ROLES + 1)	/* switching the degauss coil */

/**
 * struct monitor_description - what firmware says about the monitor that a chip belongs to
 * @name: the monitor's name
 * @deflection_device: the name of the deflection processor's device, or empty if the search did
 *	not need that device
 * @deflection: firmware describes a deflection processor
 * @amplifier_always_on: firmware describes an amplifier that has no supply to switch
 * @chassis: firmware describes a chassis
 * @pwm_on_bus: the chip is a chassis with a PWM controller on the deflection processor's bus
 * @pwm_unbound: such a PWM controller has no driver yet
 */
struct monitor_description {
	char name[MONITOR_NAME_SIZE];
	char deflection_device[I2C_NAME_SIZE];
	bool deflection;
	bool amplifier_always_on;
	bool chassis;
	bool pwm_on_bus;
	bool pwm_unbound;
};

/**
 * struct monitor_amplifier - what the supervisor knows about the amplifier
 * @video: whether it lets video through
 * @video_known: @video has been set by an amplifier's driver, not just assumed
 * @suspended: its driver has stopped for a suspend, so a supply dip would go unrepaired
 * @silent: it has no supply, or has long not acknowledged
 * @written: woken after each of its updates
 * @blanked: it has taken a blanking write since it last had video on or had no supply. The
 *	amplifier's lock guards this member.
 */
struct monitor_amplifier {
	enum monitor_video video;
	bool video_known;
	bool suspended;
	bool silent;
	wait_queue_head_t written;
	bool blanked;
};

/**
 * struct monitor_deflection_state - what the supervisor knows about the deflection processor
 * @driver_before: the situation's driver before this one started
 * @status: the last status read; all false if it failed
 * @error: the error of that read, or 0
 * @absent: the chip has never answered
 * @not_acknowledged: it seems to be switched off, and the bus works
 * @without_12v: its 12 V is switched off at the regulator
 * @written: it has taken the present decision
 * @b_plus_rising: that write has left B+ below its target
 */
struct monitor_deflection_state {
	enum monitor_driver driver_before;
	struct raster_status status;
	int error;
	bool absent;
	bool not_acknowledged;
	bool without_12v;
	bool written;
	bool b_plus_rising;
};

/**
 * struct monitor_polling - the timing of status reads. The deflection processor's lock guards it.
 * @poll_at: when the next read is due, whatever else happens
 * @read_at: when the next read is due, the ends of the waits included
 * @edges_ignored: an edge of the lock pin has come, and further edges start no read
 * @edges_ignored_until: when edges count again; 0 until the first edge's read is done
 * @detection_due: there has been a read since the driver's detect_sync() was called
 * @reset_sent: an X-ray reset pulse has been sent since the last read
 * @reset_stuck: the X-ray reset bit may still be set in the chip
 */
struct monitor_polling {
	ktime_t poll_at;
	ktime_t read_at;
	atomic_t edges_ignored;
	ktime_t edges_ignored_until;
	bool detection_due;
	bool reset_sent;
	bool reset_stuck;
};

/**
 * struct monitor_heartbeat_state - the timing of the heartbeat pin
 * @toggle_at: the earliest time for the next toggle. The deflection processor's lock guards it.
 * @rose_at: when the pin last rose, on the boot-time clock; or 0
 */
struct monitor_heartbeat_state {
	ktime_t toggle_at;
	ktime_t rose_at;
};

/**
 * struct monitor_chassis_state - what the supervisor knows about the chassis and the signal
 * @described: firmware describes a chassis
 * @active: its driver runs, and is not about to stop
 * @unwritten: a PWM has yet to be written
 * @unreachable: the PWMs have failed repeatedly
 * @measurement: its last measurement
 * @signal: the signal, as user space sees it
 * @frame_millihz: the frame rate of the last accepted signal, or 0 if the polarities have changed
 * @locked_at: for each input: when a status read first showed lock while it was silent, or 0
 * @free_running_since: since when the line oscillator has run free, or 0
 * @band: the S-capacitor band for the line oscillator's rate, or RASTER_NO_BAND
 * @check_at: when the output pins are next read back; 0 after the monitor has been switched on
 * @config_error: why its driver's last probe failed, if a firmware property was the reason
 */
struct monitor_chassis_state {
	bool described;
	bool active;
	bool unwritten;
	bool unreachable;
	struct raster_measurement measurement;
	struct raster_signal signal;
	u32 frame_millihz;
	ktime_t locked_at[RASTER_NUM_AXES];
	ktime_t free_running_since;
	int band;
	ktime_t check_at;
	char config_error[RASTER_MESSAGE_SIZE];
};

/**
 * struct monitor_expanders - progress in binding a chassis's I/O expanders; see
 *	monitor-expanders.c
 * @work: makes one attempt at binding them
 * @bus_works: the deflection processor's bus may be working
 * @answers: the deflection processor answers
 * @retries: how many further attempts have been made since the bus began to work
 * @pwm_reprobed: the PWM controller has been probed again, on a bus that was not stuck
 * @chassis_started: the chassis's driver has run since the I2C adapter was added
 */
struct monitor_expanders {
	struct delayed_work work;
	bool bus_works;
	bool answers;
	unsigned int retries;
	bool pwm_reprobed;
	bool chassis_started;
};

struct monitor_explanation;

/**
 * struct monitor_log - what the log says about the picture. The deflection processor's lock
 *	guards it.
 * @had_picture: there has been a picture since that chip got its driver
 * @lost_at: when the picture was lost, on the boot-time clock; or 0 while there is one
 * @checked_at: when the cause of this loss was last looked at
 * @logged: the cause that was last logged for this loss, or NULL
 * @skipped: how many losses the rate limit has kept out of the log
 * @limit: that limit
 */
struct monitor_log {
	bool had_picture;
	ktime_t lost_at;
	ktime_t checked_at;
	const struct monitor_explanation *logged;
	unsigned int skipped;
	struct ratelimit_state limit;
};

/**
 * struct monitor_member - the chip that has one role in a monitor
 * @chip: the chip, or NULL. It changes only with that chip locked as well.
 * @ops: its driver's callbacks
 * @result: the result of its last write. The chip's lock guards this member.
 */
struct monitor_member {
	struct raster_chip *chip;
	const struct raster_member_ops *ops;
	int result;
};

/**
 * struct raster_monitor - one tube, the chips around it, and their supervisor's state
 * @node: the entry in the list of monitors, whose lock guards this member and @link
 * @link: makes the amplifier suspend before the deflection processor, and resume after it
 * @polling: see &struct monitor_polling
 * @log: see &struct monitor_log
 * @due: a mask of the transfers that have to be made; see MONITOR_DUE_READ
 * @lock: guards the members below; never held across a transfer
 * @members: indexed by role
 * @deflection_device: the last known name of the deflection processor's device
 * @amplifier: what is known about the amplifier
 * @deflection: what is known about the deflection processor
 * @chassis: what is known about the chassis and the signal
 * @heartbeat: see &struct monitor_heartbeat_state
 * @situation: what all that comes to, for monitor_decide()
 * @decision: the last result of monitor_decide()
 * @decided_at: when that was
 * @state: the state that it comes to
 * @cause: why it leaves the monitor without a picture
 * @main_cause: the most important @cause since the log last looked
 * @wait_ends: see monitor_wait_end()
 * @started_at: when H drive last started
 * @reserve_full_at: when the reserve for starts of H drive will be full; see monitor_back_off()
 * @expanders: progress in binding the chassis's I/O expanders
 * @name: see monitor_name_of_adapter()
 *
 * A monitor lasts until the core is unloaded, because a tube stays as its drivers left it.
 */
struct raster_monitor {
	struct list_head node;
	struct device_link *link;
	struct monitor_polling polling;
	struct monitor_log log;
	unsigned long due;

	spinlock_t lock; /* see above */
	struct monitor_member members[RASTER_NUM_ROLES];
	char deflection_device[I2C_NAME_SIZE];
	struct monitor_amplifier amplifier;
	struct monitor_deflection_state deflection;
	struct monitor_chassis_state chassis;
	struct monitor_heartbeat_state heartbeat;
	struct monitor_situation situation;
	struct monitor_decision decision;
	ktime_t decided_at;
	struct raster_state state;
	const struct monitor_explanation *cause;
	const struct monitor_explanation *main_cause;
	ktime_t wait_ends[MONITOR_NUM_WAITS];
	ktime_t started_at;
	ktime_t reserve_full_at;
	struct monitor_expanders expanders;
	char name[];
};

/**
 * struct monitor_pass - one run of the supervisor, with one bus worker locked
 * @monitor: the monitor
 * @chips: for each role: the member, if it is active and has that bus worker; otherwise NULL
 *
 * A pass makes transfers only to its own chips. It wakes the threads of the others.
 */
struct monitor_pass {
	struct raster_monitor *monitor;
	struct raster_chip *chips[RASTER_NUM_ROLES];
};

static inline const struct raster_member_ops *monitor_ops(const struct monitor_pass *pass,
							  enum raster_role role)
{
	return pass->monitor->members[role].ops;
}

/* Returns the role of a chip that has joined its monitor. */
static inline enum raster_role monitor_role(const struct raster_chip *chip)
{
	enum raster_role role = RASTER_AMPLIFIER;

	while (READ_ONCE(chip->monitor->members[role].chip) != chip)
		role++;

	return role;
}

/*
 * Wakes the thread of the member in @role, unless that is one of the pass's own chips. Call it
 * with the monitor's spinlock held, which keeps the member from leaving.
 */
static inline void monitor_wake(const struct monitor_pass *pass, enum raster_role role)
{
	if (!pass->chips[role] && pass->monitor->members[role].chip)
		raster_timer_now(pass->monitor->members[role].chip);
}

/* Returns when a wait ends, unless it is started again. Call it with the spinlock held. */
static inline ktime_t monitor_wait_end(const struct raster_monitor *monitor, enum monitor_wait wait)
{
	if (wait == MONITOR_WAIT_STANDBY)
		return ktime_add_ms(monitor->wait_ends[wait],
				    monitor->situation.request.standby_ms);

	return monitor->wait_ends[wait];
}

/* Makes a wait last until @end at least. Call it with the monitor's spinlock held. */
static inline void monitor_extend_wait(struct raster_monitor *monitor, enum monitor_wait wait,
				       ktime_t end)
{
	monitor->wait_ends[wait] = max(monitor->wait_ends[wait], end);
}

/* Returns whether the S-capacitors are to be switched now. Call it with the spinlock held. */
static inline bool monitor_has_to_switch(const struct raster_monitor *monitor)
{
	const struct monitor_chassis_state *chassis = &monitor->chassis;

	return monitor->decision.outputs.chassis.capacitors != RASTER_DO_NOT_SWITCH &&
	       chassis->band != RASTER_NO_BAND && chassis->band != chassis->measurement.band;
}

/*
 * Returns whether the monitor has no power. One silent chip may just have a loose wire, so the
 * amplifier must be silent too.
 */
static inline bool monitor_has_no_power(const struct raster_monitor *monitor)
{
	if (!monitor->deflection.not_acknowledged)
		return false;

	return monitor->members[RASTER_AMPLIFIER].chip ? monitor->amplifier.silent :
	       monitor->amplifier.video == MONITOR_VIDEO_OFF;
}

/* monitor-events.c */
extern const struct raster_updater monitor_updater;
void monitor_forget_scan(struct raster_monitor *monitor);

/* monitor-expanders.c */
void monitor_expanders_init(struct monitor_expanders *expanders);
void monitor_expanders_check_bus(struct raster_monitor *monitor);
void monitor_find_pwms(struct fwnode_handle *chassis, struct fwnode_handle *deflection,
		       struct monitor_description *description);

/* monitor-firmware.c */
struct fwnode_handle *monitor_find_referrer(struct fwnode_handle *target, const char *property);
struct device *monitor_find_i2c_device(struct fwnode_handle *node);

/* monitor-heartbeat.c */
enum monitor_heartbeat monitor_sense_heartbeat(const struct raster_monitor *monitor);
bool monitor_toggle_heartbeat(const struct monitor_pass *pass);
ktime_t monitor_heartbeat_time(const struct raster_monitor *monitor);

/* monitor-log.c */
void monitor_log_init(struct raster_monitor *monitor);
void monitor_note_state(struct raster_monitor *monitor);
void monitor_log_picture(struct raster_chip *chip);

/* monitor-members.c */
void monitor_name_of_adapter(struct device *adapter, char name[MONITOR_NAME_SIZE]);
int monitor_describe(struct raster_chip *chip, enum raster_role role,
		     struct monitor_description *description);

/* monitor-sense.c */
bool monitor_is_not_acknowledged(const struct raster_chip *chip);
bool monitor_sense_driver(const struct monitor_pass *pass, enum raster_role role);
void monitor_sense_transfers(const struct monitor_pass *pass);
void monitor_read_status(const struct monitor_pass *pass);
void monitor_measure(const struct monitor_pass *pass);

/* monitor-signal.c */
void monitor_signal_reset(struct monitor_chassis_state *chassis);
void monitor_signal_take_status(struct raster_monitor *monitor, bool follows, ktime_t read_at);
void monitor_signal_update(struct raster_monitor *monitor, ktime_t now);

/* monitor-supervisor.c */
void monitor_begin_pass(struct monitor_pass *pass, struct raster_chip *chip);
void monitor_supervise(const struct monitor_pass *pass);
void monitor_end_pass(const struct monitor_pass *pass);

/* monitor-timers.c */
bool monitor_rewrite_is_due(const struct monitor_pass *pass, enum raster_role role, ktime_t now);
void monitor_set_timers(const struct monitor_pass *pass);

/* monitor-write.c */
bool monitor_wait_for_amplifier(const struct monitor_pass *pass);
bool monitor_write_next(const struct monitor_pass *pass);

#endif
