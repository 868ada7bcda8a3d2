/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the supported kernel versions. */

#ifndef RASTER_COMPAT_H
#define RASTER_COMPAT_H

#include <linux/version.h>

/* The member of struct i2c_driver for a probe function with one argument */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define RASTER_I2C_PROBE	probe_new
#else
#define RASTER_I2C_PROBE	probe
#endif

/* hex_to_bin() was in kernel.h. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 4, 0)
#include <linux/hex.h>
#endif

/* hwmon never wrote to this list, but took it as writable. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define RASTER_HWMON_CHANNELS(list)	((const struct hwmon_channel_info **)(list))
#else
#define RASTER_HWMON_CHANNELS(list)	(list)
#endif

/* It had no atomic twin to be told from. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define pwm_apply_might_sleep	pwm_apply_state
#endif

/* A PWM controller's driver allocated the chip itself. */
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

/* The owner was taken from the sub-device before it became an argument. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define __v4l2_device_register_subdev(v4l2, sd, owner) v4l2_device_register_subdev(v4l2, sd)
#endif

/* A mux channel took a device class. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define raster_mux_add_adapter(mux, nr, channel)	i2c_mux_add_adapter(mux, nr, channel, 0)
#else
#define raster_mux_add_adapter				i2c_mux_add_adapter
#endif

/* A timer's function was set apart from its initialization. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define hrtimer_setup(timer, fn, clock, mode) do {	\
	struct hrtimer *__timer = timer;		\
							\
	hrtimer_init(__timer, clock, mode);		\
	__timer->function = fn;				\
} while (0)
#endif

/* A new worker's thread ran at once. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 14, 0)
#define kthread_run_worker	kthread_create_worker
#endif

/* The return type of gpio_chip.set, and its value for success */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define RASTER_GPIO_SET_TYPE	void
#define RASTER_GPIO_SET_OK
#else
#define RASTER_GPIO_SET_TYPE	int
#define RASTER_GPIO_SET_OK	0
#endif

#endif
