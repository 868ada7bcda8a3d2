/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the benchmark share. */

#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>

#include "guest.h"

/* The I2C clock that the manual prescribes */
#define I2C_HZ	100000

/* Instructions run, and bytes and time on the buses: in total, or for one operation */
struct cost {
	double instructions;
	double bytes;
	double wire_us;
};

/* main.c */
const char *check_target(bool met);
__printf(1, 2) void run_shell(const char *fmt, ...);
void board_up(const char *parameters);
void use_wire_time(void);
void board_down(void);
void silence_timers(void);

/* hog.c */
#define HOG_TITLE	"beside SCHED_FIFO 50"
void hogs_start(void);
void hogs_run(bool run);
void hogs_end(void);
void set_fifo_priority(int priority);

/* meter.c */
double count_instructions(void);
double idle_instructions(int seconds);
struct cost cost_so_far(int boards);
struct cost cost_since(struct cost start, int boards, double operations);
double cost_us(struct cost cost);
void sort_doubles(double *values, size_t count);

void bench_traffic(void);
void bench_latency(void);
void bench_signals(void);
void bench_polls(void);
void bench_idle(void);
void bench_scale(void);
void bench_profile(void);

#endif
