/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>

#include "guest.h"

/* The clock that the manual prescribes */
#define I2C_HZ	100000

/* Totals, or the cost of one operation */
struct cost {
	double instructions;
	double bytes;
	double wire_us;
};

/* main.c */
const char *verdict(bool met);
__printf(1, 2) void shell(const char *fmt, ...);
void board_up(const char *parameters);
void use_wire_time(void);
void board_down(void);
void set_interval(int ms);

/* hog.c */
void hogs_start(void);
void hogs_run(bool run);
void hogs_end(void);
void set_fifo(int priority);

/* meter.c */
double instructions(void);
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
