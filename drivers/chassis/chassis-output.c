// SPDX-License-Identifier: GPL-2.0-only
/* Sets the two PWMs and the S-capacitor switches. Any of them may be on an expander, and fail. */

#include <linux/gpio/consumer.h>
#include <linux/pwm.h>

#include "chassis.h"
#include "raster-compat.h"

/*
 * Sets a PWM to @code. Returns 0 or an error.
 *
 * The PWM core skips a state that it believes to be in force, and some controllers' drivers do
 * not report a failed write. So this first sets a duty cycle that is 1 ns off, which makes sure
 * that the code is always sent, and sent twice.
 */
int chassis_set_pwm(struct pwm_device *pwm, int code)
{
	struct pwm_state state, off_by_1ns;
	int ret;

	pwm_init_state(pwm, &state);
	pwm_set_relative_duty_cycle(&state, code, CHASSIS_FULL_DUTY);
	state.enabled = true;

	off_by_1ns = state;
	off_by_1ns.duty_cycle = state.duty_cycle ? state.duty_cycle - 1 : 1;
	ret = pwm_apply_might_sleep(pwm, &off_by_1ns);
	if (ret)
		return ret;

	return pwm_apply_might_sleep(pwm, &state);
}

/* Disables the PWMs, because some PWM controllers refuse to suspend while they run. */
void chassis_pwms_off(struct chassis *ch)
{
	for (unsigned int i = 0; i < CHASSIS_NUM_FIELDS; i++) {
		if (ch->pwms[i])
			pwm_disable(ch->pwms[i]);
	}
}

/* Sets the PWMs that have changed. */
int chassis_write(struct raster_chip *chip, int *val, const struct raster_outputs *outputs)
{
	struct chassis *ch = to_chassis(chip);

	for (unsigned int i = 0; i < CHASSIS_NUM_FIELDS; i++) {
		int ret;

		if (!ch->pwms[i] || (val[i] == ch->codes[i] && !chip->needs_rewrite))
			continue;

		ch->codes[i] = val[i];
		ret = chassis_set_pwm(ch->pwms[i], val[i]);
		if (ret)
			return ret;
	}

	return 0;
}

/* Reads the switches back, and forgets their band if one is wrong. */
void chassis_check_switches(struct chassis *ch)
{
	for (unsigned int i = 0; ch->band != RASTER_NO_BAND && i < ch->switches->ndescs; i++) {
		if (chassis_pin_differs(ch->switches->desc[i],
					ch->bands.at[ch->band].closed & BIT(i))) {
			dev_warn_ratelimited(ch->chip.dev,
					     "S-capacitor switch %u reads back at the wrong level\n",
					     i);
			ch->band = RASTER_NO_BAND;
		}
	}
}

/*
 * Sets one S-capacitor switch. Returns 0 or an error. Anything more than a plain write can move
 * the switch the wrong way for a moment, so it needs H drive off.
 */
static int chassis_set_switch(struct chassis *ch, struct gpio_desc *gpio, bool closed,
			      enum raster_switching how)
{
	int ret;

	if (how == RASTER_SWITCH_STOPPED)
		return ch->switching_failed ? chassis_force_pin(gpio, closed) :
					      chassis_set_pin(gpio, closed);

	ret = chassis_write_pin(gpio, closed);

	return ret > 0 ? -EIO : ret;
}

int chassis_switch_capacitors(struct raster_chip *chip, int band, enum raster_switching how)
{
	struct chassis *ch = to_chassis(chip);
	int ret = 0;

	for (unsigned int i = 0; !ret && i < ch->switches->ndescs; i++)
		ret = chassis_set_switch(ch, ch->switches->desc[i],
					 ch->bands.at[band].closed & BIT(i), how);

	ch->band = ret ? RASTER_NO_BAND : band;
	ch->switching_failed = ret != 0;

	return ret;
}
