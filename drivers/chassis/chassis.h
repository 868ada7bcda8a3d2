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

/* The items for raster_notify(). Lower numbers are the axes, and stand for their rates. */
enum chassis_notification {
	CHASSIS_NOTIFY_STATE = RASTER_NUM_AXES,
	CHASSIS_NOTIFY_SIGNAL,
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
 * @reported_millihz: the rate that user space was last notified of
 * @reported_state: the meter's state at the last report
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
	u32 reported_millihz;
	enum chassis_meter_state reported_state;
};

/**
 * struct chassis_coil_history - what must be known of the coil after the driver is bound again
 * @cool_at: when the coil will have cooled, on the boot clock; 0 before the first pulse
 * @stuck: switching the pin off has failed
 */
struct chassis_coil_history {
	ktime_t cool_at;
	bool stuck;
};

/**
 * struct chassis_degauss - the degauss coil's switch
 * @gpio: the pin that switches the coil, or NULL
 * @pulse_ms: the length of a pulse
 * @cooling_ms: how long the coil must cool after a pulse
 * @history: kept in the device's platform data, which outlasts the driver; NULL without @gpio
 * @requested: the user has asked for a pulse, which has yet to begin
 * @result: how the last attempt to begin a pulse ended
 * @on: the pin may be active
 * @off_at: when the pulse is to end
 */
struct chassis_degauss {
	struct gpio_desc *gpio;
	u32 pulse_ms;
	u32 cooling_ms;
	struct chassis_coil_history *history;
	bool requested;
	int result;
	bool on;
	ktime_t off_at;
};

/**
 * struct chassis - the parts that a monitor's microcontroller drove besides the two chips
 * @chip: the core's state, whose lock guards everything that changes after probe
 * @inputs: the sync inputs
 * @ages: scratch space for the ages of one input's edges
 * @next_tick: when the inputs are next measured
 * @changed_at: when the supervisor first said that the signal has changed, or 0
 * @signal_band: the band that the line rate lies in, or RASTER_NO_BAND
 * @band_millihz: the line rate for which @signal_band was picked
 * @pwms: the PWM for each control; NULL for those that the board lacks
 * @codes: the code that each PWM was last set to; valid unless the chassis needs a rewrite
 * @switches: the pins that switch the S-capacitors, or NULL
 * @bands: which switches to close at each line rate
 * @band: the band that the switches are set for, or RASTER_NO_BAND
 * @switching_failed: the last attempt to set the switches failed, so the next needs H drive off
 * @degauss: see &struct chassis_degauss
 * @reported_state: the value of status/state that user space was last notified of
 * @reported_signal: the signal that user space was last notified of
 */
struct chassis {
	struct raster_chip chip;
	struct chassis_input inputs[RASTER_NUM_AXES];
	u32 ages[CHASSIS_EDGES];
	ktime_t next_tick;
	ktime_t changed_at;
	int signal_band;
	u32 band_millihz;

	struct pwm_device *pwms[CHASSIS_NUM_FIELDS];
	int codes[CHASSIS_NUM_FIELDS];
	struct gpio_descs *switches;
	struct chassis_bands bands;
	int band;
	bool switching_failed;
	struct chassis_degauss degauss;

	const char *reported_state;
	struct raster_signal reported_signal;
};

static inline struct chassis *to_chassis(struct raster_chip *chip)
{
	return container_of(chip, struct chassis, chip);
}

static inline bool chassis_has_inputs(const struct chassis *ch)
{
	return ch->inputs[RASTER_LINE].irq || ch->inputs[RASTER_FRAME].irq;
}

/* Returns whether the meter of any wired input is in @state. */
static inline bool chassis_any_input_is(const struct chassis *ch, enum chassis_meter_state state)
{
	for (unsigned int axis = 0; axis < RASTER_NUM_AXES; axis++) {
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
int devm_chassis_degauss_get(struct chassis *ch);
int chassis_degauss_init(struct chassis *ch);
enum raster_coil chassis_degauss_state(const struct chassis *ch, ktime_t now);
void chassis_set_degauss(struct raster_chip *chip, bool on);
int chassis_degauss_request(struct chassis *ch);
void chassis_degauss_check(struct chassis *ch);
s64 chassis_degauss_wait_ms(const struct chassis *ch);

/* chassis-input.c */
int devm_chassis_input_init(struct chassis *ch, enum raster_axis axis, const char *name);
void chassis_input_start(struct chassis_input *input);
void chassis_input_stop(struct chassis_input *input);
void chassis_input_update(struct chassis_input *input, u32 *ages);
bool chassis_input_has_edge_since(struct chassis_input *input, ktime_t since);

/* chassis-measure.c */
void chassis_measure(struct raster_chip *chip, bool again, struct raster_measurement *measurement);

/* chassis-output.c */
int chassis_set_pwm(struct pwm_device *pwm, int code);
int chassis_write(struct raster_chip *chip, int *val, const struct raster_outputs *outputs);
int chassis_switch_capacitors(struct raster_chip *chip, int band, enum raster_switching how);
void chassis_check_switches(struct chassis *ch);
void chassis_pwms_off(struct chassis *ch);

/* chassis-pin.c */
bool chassis_pin_differs(struct gpio_desc *gpio, bool active);
int chassis_write_pin(struct gpio_desc *gpio, bool active);
int chassis_set_pin(struct gpio_desc *gpio, bool active);
int chassis_force_pin(struct gpio_desc *gpio, bool active);

/* chassis-report.c */
extern const struct raster_hwmon_info chassis_hwmon;
const char *chassis_state_name(const struct chassis *ch, const struct raster_signal *signal);
void chassis_notify(struct raster_chip *chip, unsigned int item);
void chassis_report(struct raster_chip *chip);

/* chassis-sysfs.c */
extern const struct attribute_group * const chassis_groups[];

#endif
