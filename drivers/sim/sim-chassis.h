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

/* Each band's lowest line rate, and the S-capacitors that it needs */
#define SIM_BANDS		{ 0, 7, 35000, 3, 40000, 1, 45000, 0 }

enum sim_pwm {
	SIM_WIDTH,
	SIM_ROTATION,
	SIM_NUM_PWMS
};

/**
 * struct sim_pulses - the edges on one sync pin
 * @irq: its interrupt
 * @divider: how many sync pulses make one
 * @lost_percent: how many of them raise no interrupt
 * @floating: they come at random
 * @cut: the wire to the pin is broken, though the KB2512 still has the signal
 * @timer: runs at each
 * @lock: guards the rest, and the setting of @timer
 * @period_ps: the time between two, or 0 without sync
 * @enabled: a driver is listening
 * @dice: the state of the random numbers
 */
struct sim_pulses {
	int irq;
	u32 divider;
	u32 lost_percent;
	bool floating;
	bool cut;
	struct hrtimer timer;
	raw_spinlock_t lock; /* see above */
	u64 period_ps;
	bool enabled;
	struct rnd_state dice;
};

/**
 * struct sim_chassis - the chassis
 * @h: line sync, behind the divider
 * @v: frame sync, behind a sync separator
 * @arcade: it is a 15 kHz chassis with no S-capacitor switches, and no multi-sync one
 * @fails: the board's own GPIO lines and PWMs fail, as those of a silent expander would
 * @cached: a mask of those lines that their driver takes to be high
 * @written: a mask of those that it has been given a level for
 * @duty: what the PWMs for width and rotation put out, in thousandths
 * @pulses: how often the degauss coil has been switched on
 */
struct sim_chassis {
	struct sim_pulses h;
	struct sim_pulses v;
	bool arcade;
	bool fails;
	unsigned long cached;
	unsigned long written;
	unsigned int duty[SIM_NUM_PWMS];
	unsigned int pulses;
};

#endif
