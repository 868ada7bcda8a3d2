/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface between a monitor's supervisor and the drivers of its members: the amplifier,
 * the deflection processor and the chassis. Documentation/architecture.rst is the overview.
 *
 * A driver reads and writes its device when the supervisor calls it, and decides nothing. The
 * supervisor knows the members' roles, but none of their registers.
 */

#ifndef RASTER_MONITOR_H
#define RASTER_MONITOR_H

#include <linux/ktime.h>
#include <linux/types.h>

#define RASTER_NO_BAND	(-1)
/* The time between status reads, unless the owner sets another */
#define RASTER_POLL_MS	100U
/* The time between rewrites of a CRT's chip, unless the owner sets another */
#define RASTER_RESYNC_MS	100
#define RASTER_PROP_RESYNC	"samsung,resync-interval-ms"

struct device;
struct raster_chip;

/* The part that a chip plays in a monitor */
enum raster_role {
	RASTER_AMPLIFIER,
	RASTER_DEFLECTION,
	RASTER_CHASSIS,
	RASTER_NUM_ROLES
};

enum raster_axis {
	RASTER_LINE,
	RASTER_FRAME,
	RASTER_NUM_AXES
};

/* The setting of an output that can also be left as it is, whether or not that is known */
enum raster_switch {
	RASTER_KEEP,
	RASTER_OFF,
	RASTER_ON,
} __packed;

/* Whether the S-capacitors may be switched, and if so whether H drive runs meanwhile */
enum raster_switching {
	RASTER_DO_NOT_SWITCH,
	RASTER_SWITCH_RUNNING,
	RASTER_SWITCH_STOPPED,
} __packed;

/**
 * struct raster_amplifier_outputs - what the supervisor has decided for the amplifier
 * @video: video is left to the controls; otherwise it is blanked
 * @supply: its supply, which the supervisor switches
 */
struct raster_amplifier_outputs {
	bool video;
	enum raster_switch supply;
};

/**
 * struct raster_deflection_outputs - what the supervisor has decided for the deflection processor
 * @h_drive: H drive. With RASTER_KEEP, neither it nor the ramp may be written.
 * @ramp: the vertical ramp runs
 * @b_plus_up: B+ and the duty are left to the controls; otherwise B+ is at most at its safe
 *	code, and the duty at its lowest
 * @supply: its 12 V, which the supervisor switches after the write
 */
struct raster_deflection_outputs {
	enum raster_switch h_drive;
	bool ramp;
	bool b_plus_up;
	enum raster_switch supply;
};

/**
 * struct raster_chassis_outputs - what the supervisor has decided for the chassis
 * @capacitors: whether to switch the S-capacitors
 * @pwms: the PWMs have to run
 * @degauss: the degauss coil is on
 */
struct raster_chassis_outputs {
	enum raster_switching capacitors;
	bool pwms;
	bool degauss;
};

/*
 * Every output of a monitor. The members are single bytes, so memcmp() can compare them. With
 * @heartbeat, the heartbeat pin toggles.
 */
struct raster_outputs {
	struct raster_amplifier_outputs amplifier;
	struct raster_deflection_outputs deflection;
	struct raster_chassis_outputs chassis;
	bool heartbeat;
};

/* What the deflection is asked to do. If several apply, the last in this list counts. */
enum raster_mode {
	RASTER_PICTURE,
	RASTER_CALIBRATING,
	RASTER_H_DRIVE_OFF,
	RASTER_RAMP_OFF,
	RASTER_MISCONFIGURED,
};

/* What is to happen without sync. With RASTER_FORCED, the oscillator never follows sync. */
enum raster_without_sync {
	RASTER_IGNORE,
	RASTER_BLANK,
	RASTER_STANDBY,
	RASTER_FORCED,
};

/**
 * struct raster_request - what the deflection processor's controls and its board ask for
 * @mode: see &enum raster_mode
 * @without_sync: see &enum raster_without_sync
 * @oscillator: a number that changes whenever a control of the line oscillator does
 * @poll_ms: the time between status reads
 * @standby_ms: how long sync has to be missing before standby
 * @can_lower_b_plus: the board gives a safe B+ code that is below its normal one
 * @switches_12v: the board lets Linux switch the chip's 12 V
 * @has_heartbeat: the board has a heartbeat pin
 */
struct raster_request {
	enum raster_mode mode;
	enum raster_without_sync without_sync;
	unsigned int oscillator;
	unsigned int poll_ms;
	unsigned int standby_ms;
	bool can_lower_b_plus;
	bool switches_12v;
	bool has_heartbeat;
};

/**
 * struct raster_sync - the deflection processor's locks
 * @h_locked: the line oscillator is locked
 * @v_locked: the vertical ramp is locked
 * @v_seen: there is vertical sync
 * @lacks_12v: the 12 V supply seems to be missing, or there has been no sign of it yet
 */
struct raster_sync {
	bool h_locked;
	bool v_locked;
	bool v_seen;
	bool lacks_12v;
};

/**
 * struct raster_status - one status read of the deflection processor
 * @bus_stuck: it suggests that SDA is stuck low, so the other members mean nothing
 * @sync: the locks
 * @xray: the X-ray protection has tripped
 * @negative: for each axis: the sync pulses are negative
 */
struct raster_status {
	bool bus_stuck;
	struct raster_sync sync;
	bool xray;
	bool negative[RASTER_NUM_AXES];
};

/* The state of a chassis's sync input. One that has a fault is RASTER_INPUT_MEASURING. */
enum raster_input_state {
	RASTER_INPUT_UNWIRED,
	RASTER_INPUT_SILENT,
	RASTER_INPUT_MEASURING,
	RASTER_INPUT_STEADY,
};

/* The state of a degauss coil. One that is not wired, or is overdue to go off, counts as hot. */
enum raster_coil {
	RASTER_COIL_HOT,
	RASTER_COIL_COOL,
	RASTER_COIL_PULSING,
};

/**
 * struct raster_measurement - what a chassis has measured, and the state of its outputs
 * @inputs: the state of each sync input
 * @millihz: the rate on each input; valid if it is steady
 * @out_of_limits: a rate is outside the board's limits, or an input has a fault
 * @has_switches: the chassis switches S-capacitors
 * @signal_band: the S-capacitor band that the line rate lies in; valid if it is steady
 * @band: the band that the switches are set for, or RASTER_NO_BAND
 * @switching_failed: the last attempt to set the switches failed
 * @coil: the degauss coil
 * @coil_on: the coil may be on
 * @coil_unused: the coil has had no pulse since Linux booted
 * @next_at: when to measure again
 */
struct raster_measurement {
	enum raster_input_state inputs[RASTER_NUM_AXES];
	u32 millihz[RASTER_NUM_AXES];
	bool out_of_limits;
	bool has_switches;
	int signal_band;
	int band;
	bool switching_failed;
	enum raster_coil coil;
	bool coil_on;
	bool coil_unused;
	ktime_t next_at;
};

/**
 * struct raster_signal - the sync signal, from the chassis's and the deflection processor's
 *	findings together
 * @known: @millihz and @negative belong to one signal, which is present and accepted
 * @changed: the polarities have changed, and the rates have yet to be measured again
 * @refused: the signal is refused
 * @switching: the chassis's outputs have yet to be set for it
 * @disconnected: for each input: it is silent, although the deflection processor is locked
 * @negative: the polarity on each axis
 * @millihz: the rate on each axis
 */
struct raster_signal {
	bool known;
	bool changed;
	bool refused;
	bool switching;
	bool disconnected[RASTER_NUM_AXES];
	bool negative[RASTER_NUM_AXES];
	u32 millihz[RASTER_NUM_AXES];
};

/**
 * struct raster_member_ops - how the supervisor uses one member of a monitor
 * @role: the member's role, which decides which of the callbacks it needs
 * @write: writes the controls' values @val as far as @outputs allow, and leaves there what it
 *	sent. It sends only what has changed, or everything if &raster_chip.needs_rewrite is set.
 * @start: optional: forgets what is known about the device, at probe and resume
 * @report: optional: tells user space what has changed. It runs after the writes, because a
 *	serial console can take milliseconds.
 * @get_request: deflection: fills in @request from the controls and the board
 * @read_status: deflection: reads the status
 * @detect_sync: deflection: runs after a status read and the writes that it called for. Returns
 *	when it needs the status to be read again, or KTIME_MAX.
 * @set_xray_reset: deflection: sets or clears the X-ray reset bit
 * @toggle_heartbeat: deflection: inverts the heartbeat pin, and returns whether it is now high
 * @measure: chassis: fills in @measurement. With @again, the signal has changed, and a rate that
 *	was measured earlier must not be reported as steady.
 * @check_pins: chassis: reads the output pins back
 * @switch_capacitors: chassis: sets the S-capacitor switches for @band
 * @set_degauss: chassis: switches the degauss coil, unless it is known to be so already
 * @switch_off: chassis: switches the PWMs and the sync inputs off
 *
 * All run with the chip locked. Those that return an int return 0 or an error.
 */
struct raster_member_ops {
	enum raster_role role;
	int (*write)(struct raster_chip *chip, int *val, const struct raster_outputs *outputs);
	void (*start)(struct raster_chip *chip);
	void (*report)(struct raster_chip *chip);

	void (*get_request)(struct raster_chip *chip, struct raster_request *request);
	int (*read_status)(struct raster_chip *chip, struct raster_status *status);
	ktime_t (*detect_sync)(struct raster_chip *chip);
	int (*set_xray_reset)(struct raster_chip *chip, bool set);
	bool (*toggle_heartbeat)(struct raster_chip *chip);

	void (*measure)(struct raster_chip *chip, bool again,
			struct raster_measurement *measurement);
	void (*check_pins)(struct raster_chip *chip);
	int (*switch_capacitors)(struct raster_chip *chip, int band, enum raster_switching how);
	void (*set_degauss)(struct raster_chip *chip, bool on);
	void (*switch_off)(struct raster_chip *chip);
};

/* The indexes in &raster_info.supplies that the supervisor expects */
#define RASTER_AMPLIFIER_12V	0
#define RASTER_DEFLECTION_5V	0
#define RASTER_DEFLECTION_12V	1

/* monitor-list.c */
int devm_raster_join_monitor(struct raster_chip *chip, const struct raster_member_ops *ops);
void raster_monitor_abandon(struct device *dev, void (*stop_h_drive)(struct device *dev));

/* monitor-events.c */
void raster_monitor_lock_edge(struct raster_chip *chip);
void raster_monitor_poll_soon(struct raster_chip *chip);
int raster_monitor_poll(struct raster_chip *chip);
int raster_monitor_xray_reset(struct raster_chip *chip);

/* monitor-status.c */
const char *raster_monitor_state(struct raster_chip *chip);
s64 raster_monitor_state_age_ms(struct raster_chip *chip);
const char *raster_monitor_h_drive(struct raster_chip *chip);
const char *raster_monitor_heartbeat(struct raster_chip *chip);
bool raster_monitor_tripped(struct raster_chip *chip);
bool raster_monitor_blanks(struct raster_chip *chip);
bool raster_monitor_bus_stuck(struct raster_chip *chip);
struct raster_signal raster_monitor_signal(struct raster_chip *chip);
ssize_t raster_member_show(struct raster_chip *chip, enum raster_role role, char *buf);
ssize_t raster_config_error_show(struct raster_chip *chip, char *buf);

#endif
