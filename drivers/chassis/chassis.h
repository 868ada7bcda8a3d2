/* SPDX-License-Identifier: GPL-2.0-only */
/* Declarations that the chassis driver's files share. */

#ifndef CHASSIS_H
#define CHASSIS_H

#include <linux/spinlock.h>

#include "chassis-fields.h"
#include "chassis-meter.h"
#include "raster.h"

/* The size of an input's ring of edge times; must be a power of two */
#define CHASSIS_EDGES		256

/* No monitor runs faster than this, and the interrupts of a faster input would stall the board. */
#define CHASSIS_MAX_LINE_HZ	250000
#define CHASSIS_MAX_FRAME_HZ	1000

struct gpio_desc;
struct gpio_descs;
struct pwm_device;

enum chassis_axis {
	CHASSIS_LINE,
	CHASSIS_FRAME,
	CHASSIS_NUM_AXES
};

/* The items for raster_notify(). Lower numbers are the axes, and stand for their rates. */
enum chassis_notification {
	CHASSIS_NOTIFY_STATE = CHASSIS_NUM_AXES,
	CHASSIS_NOTIFY_ALARM,
};

/**
 * struct chassis_input - one sync input
 * @irq: the input's interrupt, or 0 if it is not wired
 * @overrun_ns: the input is masked if CHASSIS_OVERRUN_EDGES edges come within this time
 * @lock: guards @edges, @count and @masked, which the interrupt handler changes
 * @edges: a ring buffer of the times of the latest edges
 * @count: how many edges have come since the input was unmasked
 * @masked: the interrupt is disabled
 * @unmask_at: when a masked input is tried again
 * @meter: what the edges have shown
 * @locked_at: the time of the first status read that showed lock while this input was silent,
 *	or 0
 * @disconnected: a later status read showed lock too, so the signal does not reach this input
 * @reported_millihz: the rate that user space was last notified of
 * @reported_state: the meter's state at the last report
 * @reported_disconnected: the value of @disconnected at the last report
 */
struct chassis_input {
	int irq;
	s64 overrun_ns;
	raw_spinlock_t lock; /* see above */
	ktime_t edges[CHASSIS_EDGES];
	u64 count;
	bool masked;

	ktime_t unmask_at;
	struct chassis_meter meter;
	ktime_t locked_at;
	bool disconnected;
	u32 reported_millihz;
	enum chassis_meter_state reported_state;
	bool reported_disconnected;
};

/**
 * struct chassis_degauss - the degauss coil's switch
 * @gpio: the pin that switches the coil, or NULL
 * @pulse_ms: the length of a pulse
 * @cooling_ms: how long the coil must cool after a pulse
 * @cool_at: when the coil will have cooled, on the boot clock; 0 before the first pulse
 * @on: the pin may be active
 * @stuck: switching the pin off has failed
 * @off_at: when the pulse is to end
 */
struct chassis_degauss {
	struct gpio_desc *gpio;
	u32 pulse_ms;
	u32 cooling_ms;
	ktime_t *cool_at;
	bool on;
	bool stuck;
	ktime_t off_at;
};

/**
 * struct chassis - the parts that a monitor's microcontroller drove besides the two chips
 * @chip: the core's state, whose lock guards everything that changes after probe
 * @deflection: the deflection processor's state at the last poll
 * @free_running_since: when the line oscillator began to run free, or 0 if it is not doing so
 * @inputs: the sync inputs
 * @ages: scratch space for the ages of one input's edges
 * @next_tick: when the inputs are next measured
 * @pwms: the PWM for each control; NULL for those that the board lacks
 * @codes: the code that each PWM was last set to; valid unless the chassis needs a rewrite
 * @switches: the pins that switch the S-capacitors, or NULL
 * @bands: which switches to close at each line rate
 * @band: the index of the band for the line oscillator's rate, or CHASSIS_NO_BAND
 * @band_millihz: the rate for which @band was picked; 0 for the free-running rate
 * @switched: the switches are set for @band
 * @switching_failed: the last attempt to set the switches failed, so the next needs H drive off
 * @next_check: when the output pins are next read back
 * @degauss: see &struct chassis_degauss
 * @stopping: the driver is about to suspend, shut down or unbind
 * @verdict: the verdict that was last given to the deflection processor
 * @was_accepted: the last signal that was measured was accepted
 * @reported_state: the value of status/state that user space was last notified of
 * @reported_alarm: the value of the hwmon alarm that user space was last notified of
 */
struct chassis {
	struct raster_chip chip;
	struct raster_deflection_state deflection;
	ktime_t free_running_since;
	struct chassis_input inputs[CHASSIS_NUM_AXES];
	u32 ages[CHASSIS_EDGES];
	ktime_t next_tick;

	struct pwm_device *pwms[CHASSIS_NUM_FIELDS];
	int codes[CHASSIS_NUM_FIELDS];
	struct gpio_descs *switches;
	struct chassis_bands bands;
	int band;
	u32 band_millihz;
	bool switched;
	bool switching_failed;
	ktime_t next_check;
	struct chassis_degauss degauss;

	bool stopping;
	enum raster_verdict verdict;
	bool was_accepted;
	const char *reported_state;
	bool reported_alarm;
};

static inline struct chassis *to_chassis(struct raster_chip *chip)
{
	return container_of(chip, struct chassis, chip);
}

static inline bool chassis_has_inputs(const struct chassis *ch)
{
	return ch->inputs[CHASSIS_LINE].irq || ch->inputs[CHASSIS_FRAME].irq;
}

/* Returns whether a band has been picked that the S-capacitor switches are not yet set for. */
static inline bool chassis_must_switch(const struct chassis *ch)
{
	return ch->band != CHASSIS_NO_BAND && !ch->switched;
}

/* Returns whether the meter of any wired input is in @state. */
static inline bool chassis_any_input_is(const struct chassis *ch, enum chassis_meter_state state)
{
	for (unsigned int axis = 0; axis < CHASSIS_NUM_AXES; axis++) {
		if (ch->inputs[axis].irq && ch->inputs[axis].meter.state == state)
			return true;
	}

	return false;
}

/* chassis-board.c */
int devm_chassis_read_board(struct chassis *ch);
int chassis_configure_control(struct raster_chip *chip, unsigned int index,
			      struct v4l2_ctrl_config *cfg);

/* chassis-degauss.c */
int devm_chassis_degauss_init(struct chassis *ch);
int chassis_degauss_begin(struct chassis *ch);
int chassis_degauss_end(struct chassis *ch);
void chassis_degauss_check(struct chassis *ch);
void chassis_degauss_step(struct chassis *ch);
s64 chassis_degauss_wait_ms(const struct chassis *ch);

/* chassis-input.c */
int devm_chassis_input_init(struct chassis *ch, enum chassis_axis axis, const char *name);
void chassis_input_start(struct chassis_input *input);
void chassis_input_stop(struct chassis_input *input);
void chassis_input_update(struct chassis_input *input, u32 *ages);

/* chassis-output.c */
int chassis_set_pwm(struct pwm_device *pwm, int code);
bool chassis_may_switch(struct chassis *ch);
void chassis_check_switches(struct chassis *ch);
int chassis_apply(struct raster_chip *chip, int *val);
void chassis_pwms_off(struct chassis *ch);

/* chassis-pin.c */
bool chassis_pin_differs(struct gpio_desc *gpio, bool active);
int chassis_write_pin(struct gpio_desc *gpio, bool active);
int chassis_set_pin(struct gpio_desc *gpio, bool active);
int chassis_force_pin(struct gpio_desc *gpio, bool active);

/* chassis-report.c */
extern const struct raster_hwmon_info chassis_hwmon;
const char *chassis_state_name(const struct chassis *ch);
void chassis_notify(struct raster_chip *chip, unsigned int item);
void chassis_report_changes(struct chassis *ch);

/* chassis-supervisor.c */
void chassis_start(struct raster_chip *chip);
int chassis_stop(struct raster_chip *chip);
void chassis_poll(struct raster_chip *chip);

/* chassis-sysfs.c */
extern const struct attribute_group * const chassis_groups[];

#endif
