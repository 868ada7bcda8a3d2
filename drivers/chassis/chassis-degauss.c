// SPDX-License-Identifier: GPL-2.0-only
/* Switches the degauss coil, which overheats if it is on for too long or too often. */

#include <linux/gpio/consumer.h>
#include <linux/platform_device.h>

#include "chassis.h"

#define CHASSIS_PROP_PULSE	"raster,degauss-ms"
#define CHASSIS_PROP_COOLING	"raster,degauss-cooling-ms"
#define CHASSIS_MAX_PULSE_MS	30000
#define CHASSIS_MAX_COOLING_MS	3600000

/* Returns how long it is until the next pulse may begin. */
s64 chassis_degauss_wait_ms(const struct chassis *ch)
{
	const struct chassis_degauss *coil = &ch->degauss;
	s64 ns = ktime_sub(coil->history->cool_at, ktime_get_boottime());

	if (coil->history->stuck)
		return coil->cooling_ms;

	return ns > 0 ? DIV_ROUND_UP_ULL(ns, NSEC_PER_MSEC) : 0;
}

enum raster_coil chassis_degauss_state(const struct chassis *ch, ktime_t now)
{
	const struct chassis_degauss *coil = &ch->degauss;

	if (coil->on && !coil->history->stuck && ktime_before(now, coil->off_at))
		return RASTER_COIL_PULSING;
	if (!coil->gpio || coil->on || ktime_before(ktime_get_boottime(), coil->history->cool_at))
		return RASTER_COIL_HOT;

	return coil->requested ? RASTER_COIL_PULSING : RASTER_COIL_COOL;
}

/* Switches the coil off. If that fails, it still counts as on. */
static void chassis_degauss_end(struct chassis *ch)
{
	struct chassis_degauss *coil = &ch->degauss;
	int ret;

	ret = chassis_set_pin(coil->gpio, false);
	if (ret && !coil->history->stuck)
		dev_crit(ch->chip.dev, "the degauss coil may be stuck on (%pe); retrying\n",
			 ERR_PTR(ret));
	else if (!ret && coil->history->stuck)
		dev_notice(ch->chip.dev, "the degauss coil is now off\n");

	coil->on = ret != 0;
	coil->history->stuck = ret != 0;
	coil->history->cool_at = ktime_add_ms(ktime_get_boottime(), coil->cooling_ms);
}

static void chassis_degauss_begin(struct chassis *ch)
{
	struct chassis_degauss *coil = &ch->degauss;

	coil->requested = false;
	coil->on = true;
	coil->off_at = ktime_add_ms(ktime_get(), coil->pulse_ms);
	coil->history->cool_at = ktime_add_ms(ktime_get_boottime(),
					      coil->pulse_ms + coil->cooling_ms);

	/* Switch off again after an error, because the write may have arrived. */
	coil->result = chassis_set_pin(coil->gpio, true);
	if (coil->result)
		chassis_degauss_end(ch);
}

void chassis_set_degauss(struct raster_chip *chip, bool on)
{
	struct chassis *ch = to_chassis(chip);

	if (on && !ch->degauss.on)
		chassis_degauss_begin(ch);
	else if (!on && ch->degauss.on)
		chassis_degauss_end(ch);
}

/*
 * Asks the supervisor for a pulse, with the chassis locked. Returns 0 if it has begun, -EBUSY
 * during a pulse or while the coil cools, or another error.
 */
int chassis_degauss_request(struct chassis *ch)
{
	struct chassis_degauss *coil = &ch->degauss;

	if (chassis_degauss_state(ch, ktime_get()) != RASTER_COIL_COOL)
		return -EBUSY;
	/* On a stuck bus an expander would miss the pulse, but the cooling time would start. */
	if (raster_monitor_bus_stuck(&ch->chip) && gpiod_cansleep(coil->gpio))
		return -EIO;

	coil->result = -ENODEV;
	coil->requested = true;
	raster_update(&ch->chip, "degauss");
	coil->requested = false;

	return coil->result;
}

/* Reads the pin back between pulses, and switches the coil off if it is on. */
void chassis_degauss_check(struct chassis *ch)
{
	struct chassis_degauss *coil = &ch->degauss;

	if (!coil->gpio || coil->on || !chassis_pin_differs(coil->gpio, false))
		return;

	coil->on = true;
	chassis_degauss_end(ch);
	dev_warn_ratelimited(ch->chip.dev, "the degauss coil was found on between pulses\n");
}

/*
 * Switches the coil off at probe. An expander's pin that is already inactive is left alone
 * until the first pulse: if Linux stopped during a pulse, the expander's latch is still set,
 * and making the pin an output would switch the coil on.
 */
static void chassis_degauss_release(struct gpio_desc *gpio)
{
	if (!gpiod_cansleep(gpio) || chassis_pin_differs(gpio, false))
		chassis_set_pin(gpio, false);
}

/* Gets the coil's pin, and switches the coil off. */
int devm_chassis_degauss_get(struct chassis *ch)
{
	struct chassis_degauss *coil = &ch->degauss;
	struct device *dev = ch->chip.dev;

	coil->gpio = devm_gpiod_get_optional(dev, "degauss", GPIOD_ASIS);
	if (IS_ERR(coil->gpio))
		return dev_err_probe(dev, PTR_ERR(coil->gpio), "cannot get degauss-gpios\n");
	if (coil->gpio)
		chassis_degauss_release(coil->gpio);

	return 0;
}

/* Reads the coil's times, if it has a pin. */
int chassis_degauss_init(struct chassis *ch)
{
	struct chassis_degauss *coil = &ch->degauss;
	struct device *dev = ch->chip.dev;
	const struct chassis_coil_history unused = { };
	int ret;

	if (!coil->gpio)
		return 0;

	ret = raster_read_cells(&ch->chip, CHASSIS_PROP_PULSE, &coil->pulse_ms, 1, 1,
				CHASSIS_MAX_PULSE_MS);
	if (ret)
		return ret;

	ret = raster_read_cells(&ch->chip, CHASSIS_PROP_COOLING, &coil->cooling_ms, 1, 1,
				CHASSIS_MAX_COOLING_MS);
	if (ret)
		return ret;

	if (!coil->pulse_ms || !coil->cooling_ms)
		return raster_config_error(&ch->chip, "degauss-gpios needs %s and %s",
					   CHASSIS_PROP_PULSE, CHASSIS_PROP_COOLING);

	/* The coil stays hot, or stuck on, while the modules are reloaded. */
	if (!dev_get_platdata(dev)) {
		ret = platform_device_add_data(to_platform_device(dev), &unused, sizeof(unused));
		if (ret)
			return ret;
	}

	coil->history = dev_get_platdata(dev);
	coil->on = coil->history->stuck;

	return 0;
}
