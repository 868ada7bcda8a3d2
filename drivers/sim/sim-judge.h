/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tube suffers, and whose fault it is. Documentation/simulator.rst has the rules. */

#ifndef RASTER_SIM_JUDGE_H
#define RASTER_SIM_JUDGE_H

#include <linux/ktime.h>
#include <linux/notifier.h>

#define SIM_NO_SAFE_CODE	0x7f

/* A signal, by the chassis's limits */
enum sim_range {
	SIM_IN_RANGE,
	SIM_TOO_HIGH,
	SIM_TOO_LOW,
};

/**
 * struct sim_tube - what the CRT models do to the tube at this moment
 * @video: the amplifier lets video through
 * @logic: the deflection processor has its 5 V
 * @powered: and its 12 V
 * @switched_off: one of the two is off at its regulator
 * @drive_bit: the H drive switch is on
 * @ramp_bit: the vertical ramp's switch is on
 * @reset_bit: the X-ray reset bit is set
 * @latch: the X-ray protection inhibits H drive and B+
 * @locked: the PLL has horizontal lock
 * @v_locked: the ramp has vertical lock
 * @forced: the oscillator is forced to a burn-in frequency
 * @separate_sync: both sync inputs have a signal
 * @b_plus: the B+ code
 * @duty: the duty code
 * @h_hz: the oscillator's frequency
 * @range: of the signal, as far as it reaches the chassis
 * @unmeasured: the chip has locked to a signal that does not
 * @capacitors: a mask of the S-capacitors that are switched in
 * @mistuned: they are not those for @h_hz
 * @width_on: the width's PWM runs
 * @degauss: the degauss coil is on
 */
struct sim_tube {
	bool video;
	bool logic;
	bool powered;
	bool switched_off;
	bool drive_bit;
	bool ramp_bit;
	bool reset_bit;
	bool latch;
	bool locked;
	bool v_locked;
	bool forced;
	bool separate_sync;
	u8 b_plus;
	u8 duty;
	unsigned int h_hz;
	enum sim_range range;
	bool unmeasured;
	u8 capacitors;
	bool mistuned;
	bool width_on;
	bool degauss;
};

/* Breaches that the outside world can cause, and that a driver has to end in time */
enum sim_danger {
	SIM_BURN,
	SIM_OVERVOLTAGE,
	SIM_HARD_START,
	SIM_X_RAYS,
	SIM_OUT_OF_RANGE,
	SIM_UNMEASURED,
	SIM_MISTUNED,
	SIM_WRONG_BAND,
	SIM_HOT_COIL,
	SIM_NUM_DANGERS
};

/**
 * struct sim_clock - a driver's time to react to one danger
 * @since: the cause arose, or the driver was last unable to act
 * @edge: a pin announced the cause, so no poll is needed
 * @counted: this breach is in the count already
 */
struct sim_clock {
	ktime_t since;
	bool edge;
	bool counted;
};

enum sim_binding {
	SIM_UNBOUND,
	SIM_BOUND,
	SIM_UNBINDING,
};

/**
 * struct sim_party - one CRT chip's driver, as the judge sees it
 * @binding: SIM_BOUND from the start of probe
 * @failures: how many transfers in a row an injected fault has spoiled
 */
struct sim_party {
	enum sim_binding binding;
	unsigned int failures;
};

/**
 * struct sim_judge - the judge's memory, under the board's lock
 * @notifier: follows the drivers as they come and go
 * @safe: the board's safe B+ code
 * @can_lower: that is below the code at which the board runs
 * @step_us: the time for one code at its slew rate, or 0
 * @start_duty: the lowest duty code that it allows
 * @poll_ms: the reaction time that the driver states
 * @slack_ms: what is added to it for the transfers themselves
 * @has_tube: the deflection processor has had a device
 * @amplifier: its driver
 * @deflection: its driver
 * @by_driver: the change in progress is a driver's doing
 * @asleep: the system is suspended or shut down
 * @hung: a transfer holds the I2C bus until it times out
 * @was: the tube at the last look
 * @clocks: one for each danger
 * @lit: when the outside world last let video through
 * @left_lit: the amplifier's driver left it with video on
 * @left_unblanked: it went without having blanked the amplifier
 * @lock_changed: when the PLL last locked or lost lock
 * @drive_bit: the driver has reason to think that the H drive switch is on
 * @stopped: when H drive last stopped, if the driver could know that it ran; or 0
 * @drive_before: H drive ran when its driver began to bind or unbind
 * @b_plus: the code that the driver has reason to think that the chip holds
 * @risen: when that last rose
 * @tripped: a trip awaits its reset
 * @trip_reads: how many status reads in a row have shown it
 * @may_reset: H drive has not been started since the last trip
 * @raised: when the outside world last started H drive or raised B+
 * @lowered: when B+ last ceased to be up
 * @has_width: the width's PWM has run
 * @degaussed: when the last degauss pulse ended, or 0
 */
struct sim_judge {
	struct notifier_block notifier;
	u32 safe;
	bool can_lower;
	u32 step_us;
	u32 start_duty;
	u32 poll_ms;
	u32 slack_ms;

	bool has_tube;
	struct sim_party amplifier;
	struct sim_party deflection;
	bool by_driver;
	bool asleep;
	bool hung;

	struct sim_tube was;
	struct sim_clock clocks[SIM_NUM_DANGERS];
	ktime_t lit;
	bool left_lit;
	bool left_unblanked;
	ktime_t lock_changed;
	bool drive_bit;
	ktime_t stopped;
	bool drive_before;
	u8 b_plus;
	ktime_t risen;
	bool tripped;
	unsigned int trip_reads;
	bool may_reset;
	ktime_t raised;
	ktime_t lowered;
	bool has_width;
	ktime_t degaussed;
};

static inline bool sim_h_drive(const struct sim_tube *tube)
{
	return tube->powered && tube->drive_bit && !tube->latch;
}

/* Whether B+ is up. Where it cannot be lowered, it is up whenever H drive runs. */
static inline bool sim_strained(const struct sim_judge *judge, const struct sim_tube *tube)
{
	return sim_h_drive(tube) && (tube->b_plus > judge->safe || !judge->can_lower);
}

static inline void sim_clock_restart(struct sim_judge *judge, enum sim_danger danger)
{
	judge->clocks[danger].since = ktime_get();
	judge->clocks[danger].edge = false;
}

static inline bool sim_overdue(const struct sim_judge *judge, ktime_t since, unsigned int ms)
{
	return ktime_after(ktime_get(), ktime_add_ms(since, ms + judge->slack_ms));
}

#endif
