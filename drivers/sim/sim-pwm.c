// SPDX-License-Identifier: GPL-2.0-only
/* The chassis's two PWMs, for width and rotation. Only a device tree can give them to a driver. */

#include <linux/property.h>
#include <linux/pwm.h>

#include "raster-compat.h"
#include "sim.h"

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	struct sim_board *board = dev_get_drvdata(raster_pwmchip_parent(chip));

	if (READ_ONCE(board->chassis.fails))
		return -ENXIO;

	rt_mutex_lock(&board->lock);
	board->chassis.duty[pwm->hwpwm] =
		state->enabled ? pwm_get_relative_duty_cycle(state, 1000) : 0;
	rt_mutex_unlock(&board->lock);

	if (pwm->hwpwm == SIM_WIDTH)
		sim_set_width_pwm(board, state->enabled);

	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
};

int devm_sim_pwm_add(struct sim_board *board)
{
	struct pwm_chip *chip;

	if (!device_property_present(board->dev, "#pwm-cells"))
		return 0;

	chip = raster_pwmchip_alloc(board->dev, SIM_NUM_PWMS);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &sim_pwm_ops;

	return devm_pwmchip_add(board->dev, chip);
}
