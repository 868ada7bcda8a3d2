/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef KB2512_TIMER_H
#define KB2512_TIMER_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/workqueue.h>

struct kb2512_timer {
	struct hrtimer hrtimer;
	struct work_struct work;
};

int devm_kb2512_timer_init(struct device *dev, struct kb2512_timer *timer, work_func_t run);
void kb2512_timer_set(struct kb2512_timer *timer, ktime_t when);

#endif
