// SPDX-License-Identifier: GPL-2.0-only
/* The two PWMs and the S-capacitors' switches. All may be on an expander, and fail. */

#include <linux/gpio/consumer.h>
#include <linux/pwm.h>

#include "chassis.h"
#include "raster-compat.h"

static int chassis_write_pwm(struct chassis *ch, unsigned int index, int code)
{
	struct pwm_state state;

	if (!ch->pwms[index] || (code == ch->codes[index] && !ch->chip.stale))
		return 0;

	pwm_init_state(ch->pwms[index], &state);
	pwm_set_relative_duty_cycle(&state, code, CHASSIS_FULL_DUTY);
	state.enabled = true;
	ch->codes[index] = code;

	return pwm_apply_might_sleep(ch->pwms[index], &state);
}

/* Some PWM controllers refuse to suspend while they run. */
void chassis_pwms_off(struct chassis *ch)
{
	for (unsigned int i = 0; i < CHASSIS_NUM_FIELDS; i++) {
		if (ch->pwms[i])
			pwm_disable(ch->pwms[i]);
	}
}

/*
 * Unlike gpiod_set_value(), this tells of an error on every kernel. An expander's driver
 * may cache a write that failed, and then skip the retry as no change; so a pin that is
 * @doubted first gets the other level, for as long as one transfer takes.
 */
int chassis_drive(struct gpio_desc *gpio, bool active, bool doubted)
{
	if (doubted)
		gpiod_direction_output(gpio, !active);

	return gpiod_direction_output(gpio, active);
}

static int chassis_switch(struct chassis *ch)
{
	u32 closed = ch->bands.at[ch->band].closed;

	for (unsigned int i = 0; i < ch->switches->ndescs; i++) {
		int ret = chassis_drive(ch->switches->desc[i], closed & BIT(i), ch->doubted);

		if (ret)
			return ret;
	}

	ch->switched = true;
	ch->doubted = false;

	return 0;
}

int chassis_apply(struct raster_chip *chip, int *val)
{
	struct chassis *ch = to_chassis(chip);
	int ret = 0;

	for (unsigned int i = 0; i < CHASSIS_NUM_FIELDS && !ret; i++)
		ret = chassis_write_pwm(ch, i, val[i]);

	if (!ret && ch->switches && ch->signal == RASTER_SIGNAL_SWITCHING && raster_calm(chip))
		ret = chassis_switch(ch);

	/* What does not answer may have lost its supply, and the switches with it. */
	if (ret) {
		ch->switched = false;
		ch->doubted = true;
	}

	return ret;
}
