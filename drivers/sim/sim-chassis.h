/* SPDX-License-Identifier: GPL-2.0-only */
/* The rest of the simulated monitor: a 17-inch multi-sync chassis. */

#ifndef RASTER_SIM_CHASSIS_H
#define RASTER_SIM_CHASSIS_H

#include <linux/hrtimer.h>
#include <linux/prandom.h>
#include <linux/spinlock.h>

#define SIM_MIN_LINE_HZ		30000
#define SIM_MAX_LINE_HZ		70000
#define SIM_MIN_FRAME_HZ	50
#define SIM_MAX_FRAME_HZ	160
#define SIM_DIVIDER		64
#define SIM_DEGAUSS_MS		1000
#define SIM_COOLING_MS		5000

/* Pairs of a band's lowest line rate and the mask of the S-capacitors that the band needs */
#define SIM_BANDS		{ 0, 7, 35000, 3, 40000, 1, 45000, 0 }

enum sim_pwm {
	SIM_WIDTH,
	SIM_ROTATION,
	SIM_NUM_PWMS
};

/**
 * struct sim_sync_pin - one of the chassis's two sync input pins
 * @irq: the pin's interrupt
 * @divider: how many sync pulses make one edge on the pin
 * @lost_percent: the share of the edges that raise no interrupt
 * @floating: the edges come at random times
 * @cut: the wire to the pin is broken, though the KB2512 still has the signal
 * @timer: expires at each edge
 * @lock: guards the members below, and the starting of @timer
 * @period_ps: the time between two edges, or 0 without sync
 * @enabled_at: when a driver enabled the interrupt, or 0 while it is disabled
 * @rng: the random number generator for lost and floating edges
 */
struct sim_sync_pin {
	int irq;
	u32 divider;
	u32 lost_percent;
	bool floating;
	bool cut;
	struct hrtimer timer;
	raw_spinlock_t lock; /* see above */
	u64 period_ps;
	ktime_t enabled_at;
	struct rnd_state rng;
};

/**
 * struct sim_chassis - the parts of the monitor that the raster-chassis driver controls
 * @h: line sync, behind the divider
 * @v: frame sync, behind a sync separator
 * @arcade: model a 15 kHz monitor without S-capacitor switches, instead of the multi-sync
 *	one
 * @fails: the board's own GPIO lines and PWMs fail, like those of an expander that does not
 *	answer
 * @cached: a mask of the output lines that the GPIO driver's cache holds as high
 * @written: a mask of the output lines that have been written at least once
 * @duty: what the PWMs for width and rotation put out, in thousandths
 * @degauss_pulses: how often the degauss coil has been switched on
 */
struct sim_chassis {
	struct sim_sync_pin h;
	struct sim_sync_pin v;
	bool arcade;
	bool fails;
	unsigned long cached;
	unsigned long written;
	unsigned int duty[SIM_NUM_PWMS];
	unsigned int degauss_pulses;
};

#endif
