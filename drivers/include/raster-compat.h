/* SPDX-License-Identifier: GPL-2.0-only */
/* Hides every difference between the supported kernel versions. */

#ifndef RASTER_COMPAT_H
#define RASTER_COMPAT_H

#include <linux/version.h>

/* Before 6.3, a probe function with one argument went into i2c_driver.probe_new. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define RASTER_I2C_PROBE	probe_new
#else
#define RASTER_I2C_PROBE	probe
#endif

/* Before 6.4, hex_to_bin() was declared in kernel.h. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 4, 0)
#include <linux/hex.h>
#endif

/* Before 6.4, hwmon's list of channels was not const, although hwmon never wrote to it. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define RASTER_HWMON_CHANNELS(list)	((const struct hwmon_channel_info **)(list))
#else
#define RASTER_HWMON_CHANNELS(list)	(list)
#endif

/* Before 6.6, no device could follow the power of a DRM panel. */
#define RASTER_HAS_PANEL_FOLLOWERS \
	(LINUX_VERSION_CODE >= KERNEL_VERSION(6, 6, 0) && IS_ENABLED(CONFIG_DRM_PANEL))

/* Before 6.8, pwm_apply_might_sleep() was called pwm_apply_state(). */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define pwm_apply_might_sleep	pwm_apply_state
#endif

/* Before 6.9, a PWM controller's driver allocated its struct pwm_chip itself. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
#define raster_pwmchip_parent(chip)	((chip)->dev)
#define raster_pwmchip_alloc(parent, count) ({					\
	struct pwm_chip __init_chip = { .dev = parent, .npwm = count };		\
										\
	devm_kmemdup(__init_chip.dev, &__init_chip, sizeof(__init_chip),	\
		     GFP_KERNEL) ?: ERR_PTR(-ENOMEM);				\
})
#else
#define raster_pwmchip_parent			pwmchip_parent
#define raster_pwmchip_alloc(parent, count)	devm_pwmchip_alloc(parent, count, 0)
#endif

/* Before 6.10, the owner module was taken from the sub-device, not passed as an argument. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define __v4l2_device_register_subdev(v4l2, sd, owner) v4l2_device_register_subdev(v4l2, sd)
#endif

/* Before 6.10, i2c_mux_add_adapter() also took a device class. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define raster_mux_add_adapter(mux, nr, channel)	i2c_mux_add_adapter(mux, nr, channel, 0)
#else
#define raster_mux_add_adapter				i2c_mux_add_adapter
#endif

/* Before 6.10, a trace event's string was assigned from a second argument. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define raster_assign_str(name)	__assign_str(name, name)
#else
#define raster_assign_str(name)	__assign_str(name)
#endif

/* Before 6.13, a timer's function was assigned after hrtimer_init(). */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define hrtimer_setup(timer, fn, clock, mode) do {	\
	struct hrtimer *__timer = timer;		\
							\
	hrtimer_init(__timer, clock, mode);		\
	__timer->function = fn;				\
} while (0)
#endif

/* Before 6.14, kthread_create_worker() also started the thread. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 14, 0)
#define kthread_run_worker	kthread_create_worker
#endif

/* Before 6.17, gpio_chip.set returned nothing. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define RASTER_GPIO_SET_TYPE	void
#define RASTER_GPIO_SET_OK
#else
#define RASTER_GPIO_SET_TYPE	int
#define RASTER_GPIO_SET_OK	0
#endif

/* Since 6.18, a KUnit parameter generator also gets the test. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 18, 0)
#define RASTER_KUNIT_GENERATOR_ARGS	const void *prev, char *name
#else
#define RASTER_KUNIT_GENERATOR_ARGS	struct kunit *test, const void *prev, char *name
#endif

#endif
