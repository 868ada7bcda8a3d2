/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The safety checker's state. The checker watches what the chip models do to the CRT, and counts
 * every state that would harm a real monitor. Documentation/simulator.rst has the rules.
 *
 * The checker tells two causes apart: a driver, and an outside event such as a lost signal, a
 * supply that is cut, or an X-ray trip.
 */

#ifndef RASTER_SIM_SAFETY_H
#define RASTER_SIM_SAFETY_H

#include <linux/ktime.h>
#include <linux/notifier.h>

/* The safe B+ code of a board that gives none: the highest code, so no code is above it */
#define SIM_NO_SAFE_CODE	0x7f

/* A signal that comes and goes may start H drive this often in SIM_STARTS_WINDOW_MS. */
#define SIM_MAX_STARTS		10
#define SIM_STARTS_WINDOW_MS	20000

/* Where a signal's rates lie, relative to the chassis's limits */
enum sim_range {
	SIM_IN_RANGE,
	SIM_TOO_HIGH,
	SIM_TOO_LOW,
};

/**
 * struct sim_tube - the state of the CRT's circuits, as the chip models drive them now
 * @video_on: the amplifier lets video through
 * @has_5v: the deflection processor has its 5 V
 * @powered: the deflection processor has both its 5 V and its 12 V
 * @switched_off: one of those two supplies is switched off at its regulator
 * @gate_closed: the monitor has the gate, and it keeps the 12 V off
 * @drive_bit: the register bit that enables H drive is set
 * @ramp_bit: the register bit that enables the vertical ramp is set
 * @reset_bit: the X-ray reset bit is set
 * @xray_latch: the X-ray protection inhibits H drive and B+
 * @h_locked: the PLL has horizontal lock
 * @v_locked: the ramp has vertical lock
 * @forced: the oscillator is forced to a burn-in frequency
 * @separate_sync: both sync inputs have a signal
 * @b_plus: the B+ code
 * @duty: the duty code
 * @h_hz: the oscillator's frequency
 * @signal_hz: the signal's line rate, which the oscillator may not be following
 * @range: whether the signal that reaches the chassis's sync pins is within its limits
 * @unmeasured: a mask of the syncs, H in bit 0 and V in bit 1, to which the KB2512 has locked
 *	although they do not reach the chassis's pins
 * @capacitors: a mask of the S-capacitors that are switched in
 * @wrong_capacitors: @capacitors are not the right ones for @h_hz
 * @width_on: the width's PWM runs
 * @degauss: the degauss coil is on
 */
struct sim_tube {
	bool video_on;
	bool has_5v;
	bool powered;
	bool switched_off;
	bool gate_closed;
	bool drive_bit;
	bool ramp_bit;
	bool reset_bit;
	bool xray_latch;
	bool h_locked;
	bool v_locked;
	bool forced;
	bool separate_sync;
	u8 b_plus;
	u8 duty;
	unsigned int h_hz;
	unsigned int signal_hz;
	enum sim_range range;
	u8 unmeasured;
	u8 capacitors;
	bool wrong_capacitors;
	bool width_on;
	bool degauss;
};

/**
 * enum sim_hazard - harmful states that an outside event can cause, and a driver must end in time
 * @SIM_HAZARD_BURN: video is on without deflection, which burns the phosphor
 * @SIM_HAZARD_OVERVOLTAGE: B+ is above the safe code without horizontal lock
 * @SIM_HAZARD_HARD_START: the 12 V is missing, and on its return H drive would start above the
 *	safe B+ code or the lowest duty code
 * @SIM_HAZARD_X_RAYS: H drive is on after an X-ray trip that has not been reset
 * @SIM_HAZARD_OUT_OF_RANGE: H drive is on with a signal outside the chassis's limits
 * @SIM_HAZARD_UNMEASURED: H drive follows a signal that the chassis cannot measure
 * @SIM_HAZARD_WRONG_CAPS_B_PLUS: B+ is up with the wrong S-capacitors
 * @SIM_HAZARD_WRONG_CAPS_H_DRIVE: H drive is on with the wrong S-capacitors, at any B+
 * @SIM_HAZARD_STRAY_B_PLUS: H drive is on, and B+ is above the code that the driver last wrote
 * @SIM_HAZARD_NO_PROTECTION: H drive is on, and the reset bit disables the X-ray protection
 * @SIM_HAZARD_UNBLANKED: video is on, although the driver has last written it blanked
 * @SIM_HAZARD_UNSUPERVISED: H drive is on, the KB2512's bus is dead, and its 12 V can be switched
 * @SIM_HAZARD_GATE_OPEN: the gate is open, although the KB2512 has no driver that is running and
 *	reaches it, or has tripped
 * @SIM_HAZARD_HOT_COIL: the degauss coil is on. This must stay the last hazard.
 * @SIM_NUM_HAZARDS: the number of hazards
 */
enum sim_hazard {
	SIM_HAZARD_BURN,
	SIM_HAZARD_OVERVOLTAGE,
	SIM_HAZARD_HARD_START,
	SIM_HAZARD_X_RAYS,
	SIM_HAZARD_OUT_OF_RANGE,
	SIM_HAZARD_UNMEASURED,
	SIM_HAZARD_WRONG_CAPS_B_PLUS,
	SIM_HAZARD_WRONG_CAPS_H_DRIVE,
	SIM_HAZARD_STRAY_B_PLUS,
	SIM_HAZARD_NO_PROTECTION,
	SIM_HAZARD_UNBLANKED,
	SIM_HAZARD_UNSUPERVISED,
	SIM_HAZARD_GATE_OPEN,
	SIM_HAZARD_HOT_COIL,
	SIM_NUM_HAZARDS
};

/**
 * struct sim_reaction_timer - times the drivers' reaction to one hazard
 * @since: when the hazard's cause arose, or when the drivers were last unable to react
 * @no_poll_needed: an edge on a pin signalled the cause, so the poll interval is not
 *	allowed for
 * @present: the hazard was present at the last check
 * @counted: this occurrence of the hazard has already been counted as harm
 */
struct sim_reaction_timer {
	ktime_t since;
	bool no_poll_needed;
	bool present;
	bool counted;
};

enum sim_binding {
	SIM_UNBOUND,
	SIM_BOUND,
	SIM_UNBINDING,
};

/**
 * struct sim_driver_state - what the safety checker knows of the KA2504's or the KB2512's driver
 * @binding: whether the driver is bound; SIM_BOUND from the start of probe
 * @failures: how many transfers in a row an injected fault has hit
 * @hung: the last of them has held the bus until it timed out
 */
struct sim_driver_state {
	enum sim_binding binding;
	unsigned int failures;
	bool hung;
};

/**
 * struct sim_safety - the safety checker's state, guarded by the board's lock
 * @notifier: reports when the drivers bind and unbind
 * @safe_b_plus: the board's safe B+ code
 * @can_lower_b_plus: @safe_b_plus is below the B+ code at which the board normally runs
 * @b_plus_step_us: the time that B+ must take for each code, or 0 without a slew rate
 * @start_duty: the lowest duty code that the board allows
 * @poll_ms: the poll interval, which the KB2512's driver states as its reaction time
 * @slack_ms: time added to every deadline, for the transfers themselves
 * @switches_12v: the KB2512's driver can switch its 12 V
 * @has_gate: the monitor has the gate
 * @has_deflection: a device has been created for the KB2512, now or earlier
 * @amplifier: the state of the KA2504's driver
 * @deflection: the state of the KB2512's driver
 * @by_driver: a driver, and not an outside event, causes the change being checked
 * @suspended: the system is suspended or shut down, or a test keeps the supervisor from running
 * @bus_hung: a transfer is holding the I2C bus until it times out
 * @last_tube: the state of the tube at the previous check
 * @timers: one reaction timer for each hazard
 * @video_on_at: when an outside event last turned video on
 * @left_video_on: the amplifier's driver unbound with video on, and video has been on since
 * @wrote_blank: the amplifier's driver has last written the video blanked
 * @blanking_unconfirmed: the amplifier's driver unbound after a failed transfer or with the
 *	supply cut, so it could not confirm that video was blanked
 * @lock_changed_at: when the PLL last locked or lost lock
 * @known_drive_bit: the H drive bit, as far as the driver can know it
 * @stray_stop: a stray write has cleared the H drive bit, and no driver has written it since
 * @signal_changed_at: when the signal last changed
 * @started_at: when H drive last started, or 0 if no driver started it
 * @starts: a ring of the starts of H drive that a change of signal has ended
 * @num_starts: how many of those there have been since the KB2512's driver bound
 * @stopped_at: when H drive last stopped, if the driver could know that it ran; or 0
 * @drive_was_on: H drive was on when the KB2512's driver began to bind or unbind, or was off
 *	only through a stray write
 * @known_b_plus: the chip's B+ code, as far as the driver can know it
 * @wrote_b_plus: the B+ code that a driver has last written
 * @b_plus_step_at: when a driver last raised B+ to a code above the safe one
 * @tripped: the X-ray protection has tripped, and has not been reset
 * @trip_reads: how many status reads in a row have shown the trip
 * @read_no_trip: the last status read showed no trip, and came after the last write of the H
 *	drive bit
 * @may_reset: the X-ray reset bit may be set: H drive has not started since the last trip
 * @outside_raise_at: when an outside event last started H drive or raised B+
 * @b_plus_lowered_at: when sim_b_plus_is_up() last became false
 * @has_width_pwm: the width's PWM has been on at some time, so the board uses it
 * @degauss_ended_at: when the last degauss pulse ended, or 0
 */
struct sim_safety {
	struct notifier_block notifier;
	u32 safe_b_plus;
	bool can_lower_b_plus;
	u32 b_plus_step_us;
	u32 start_duty;
	u32 poll_ms;
	u32 slack_ms;
	bool switches_12v;
	bool has_gate;

	bool has_deflection;
	struct sim_driver_state amplifier;
	struct sim_driver_state deflection;
	bool by_driver;
	bool suspended;
	bool bus_hung;

	struct sim_tube last_tube;
	struct sim_reaction_timer timers[SIM_NUM_HAZARDS];
	ktime_t video_on_at;
	bool left_video_on;
	bool wrote_blank;
	bool blanking_unconfirmed;
	ktime_t lock_changed_at;
	bool known_drive_bit;
	bool stray_stop;
	ktime_t signal_changed_at;
	ktime_t started_at;
	ktime_t starts[SIM_MAX_STARTS];
	unsigned int num_starts;
	ktime_t stopped_at;
	bool drive_was_on;
	u8 known_b_plus;
	u8 wrote_b_plus;
	ktime_t b_plus_step_at;
	bool tripped;
	unsigned int trip_reads;
	bool read_no_trip;
	bool may_reset;
	ktime_t outside_raise_at;
	ktime_t b_plus_lowered_at;
	bool has_width_pwm;
	ktime_t degauss_ended_at;
};

static inline bool sim_h_drive_is_on(const struct sim_tube *tube)
{
	return tube->powered && tube->drive_bit && !tube->xray_latch;
}

/*
 * Returns whether H drive is on with B+ above the safe code. On a board whose safe code lowers
 * nothing, B+ counts as up whenever H drive is on.
 */
static inline bool sim_b_plus_is_up(const struct sim_safety *safety, const struct sim_tube *tube)
{
	return sim_h_drive_is_on(tube) &&
	       (tube->b_plus > safety->safe_b_plus || !safety->can_lower_b_plus);
}

static inline void sim_restart_timer(struct sim_safety *safety, enum sim_hazard hazard)
{
	safety->timers[hazard].since = ktime_get();
	safety->timers[hazard].no_poll_needed = false;
}

/* Returns whether more than @ms, plus the slack, have passed since @since. */
static inline bool sim_deadline_passed(const struct sim_safety *safety, ktime_t since,
				       unsigned int ms)
{
	return ktime_after(ktime_get(), ktime_add_ms(since, ms + safety->slack_ms));
}

#endif
