// SPDX-License-Identifier: GPL-2.0-only
/* Measures what the drivers and 'rasterctl watch' cost while nothing happens. */

#include <stdio.h>
#include <string.h>

#include "bench.h"

#define SECONDS		60
/* The target for supervision with a chassis is to stay near 1 % of a core. */
#define MAX_PERCENT	1.1
#define TRACING		"/sys/kernel/tracing"

/* Returns how many of the traced timers and work items belong to @module. */
static unsigned int count_in_trace(const char *trace, const char *module)
{
	unsigned int count = 0;

	for (; (trace = strstr(trace, module)); trace++)
		count++;

	return count;
}

/* Prints a figure, and whether it is within 2 % of what is expected. */
static void print_near(const char *title, double figure, double expected)
{
	printf("%-62s %8.2f  %s\n", title, figure,
	       check_target(figure > expected * 0.98 && figure < expected * 1.02));
}

/* Returns the time for which the first board's two I2C chips have used the bus, in % of SECONDS. */
static double i2c_percent(void)
{
	long bits = read_number("bits", SIM_DIR "/ka2504/counters") +
		    read_number("bits", SIM_DIR "/kb2512/counters");

	return 100.0 * bits / I2C_HZ / SECONDS;
}

/* Traces timers and work items for SECONDS, and counts each chip's bytes on the bus meanwhile. */
static void trace_idle(char *trace, size_t size, long bytes[NUM_CHIPS])
{
	run_shell("mount -t tracefs none " TRACING "; cd " TRACING
		  "; echo timer_start hrtimer_start workqueue_queue_work >set_event");
	for (enum chip chip = 0; chip < NUM_CHIPS; chip++)
		write_number(0, SIM_DIR "/%s/counters", chip_names[chip]);

	sleep_us(SECONDS * 1000000L);

	for (enum chip chip = 0; chip < NUM_CHIPS; chip++)
		bytes[chip] = read_number("bytes", SIM_DIR "/%s/counters", chip_names[chip]);
	run_shell("echo >" TRACING "/set_event");
	read_text(trace, size, TRACING "/trace");
	run_shell("umount " TRACING);
}

/*
 * Measures the idle cost with a chassis. @baseline is the instructions in a second with no board.
 * The sync interrupts count, and so do the simulator's timers that raise them.
 */
static void bench_chassis(double baseline)
{
	static const unsigned int rates[][2] = { { 31469, 60 }, { 70000, 160 }, { 900000, 60 } };
	double drivers = 0, watch;

	board_up("boards=1 wired=1 chassis=1");
	for (int i = ARRAY_SIZE(rates) - 1; i >= 0; i--) {
		char title[64];

		run_shell("echo separate %u %u >" SIM_DIR "/sync", rates[i][0], rates[i][1]);
		drivers = idle_instructions(SECONDS);
		snprintf(title, sizeof(title), "with a chassis at %u Hz and %u Hz, %% of a core",
			 rates[i][0], rates[i][1]);
		printf("%-62s %8.4f  %s\n", title, (drivers - baseline) / 1e7,
		       check_target((drivers - baseline) / 1e7 < MAX_PERCENT));
	}

	run_shell("rasterctl watch >/dev/null & echo $! >/run/watch");
	watch = idle_instructions(SECONDS) - drivers;
	run_shell("kill $(cat /run/watch); sleep 1");
	board_down();
	printf("%-62s %8.4f  %s\n", "rasterctl watch with a chassis, % of a core", watch / 1e7,
	       check_target(watch / 1e7 < 0.1));
}

void bench_idle(void)
{
	double baseline = idle_instructions(SECONDS), drivers, watch, bus;
	static char trace[8 << 20];
	double timers;
	long bytes[NUM_CHIPS];

	board_up("boards=1 wired=1");
	drivers = idle_instructions(SECONDS);
	run_shell("rasterctl save >/dev/null; rasterctl watch >/dev/null & echo $! >/run/watch");
	watch = idle_instructions(SECONDS) - drivers;
	run_shell("kill $(cat /run/watch)");
	trace_idle(trace, sizeof(trace), bytes);
	bus = i2c_percent();
	board_down();

	timers = (count_in_trace(trace, "[raster_core]") + count_in_trace(trace, "[kb2512]") +
		  count_in_trace(trace, "[ka2504]") + count_in_trace(trace, "[add8502]")) /
		 (double)SECONDS;

	printf("\nIdle and locked, over %d s.\n", SECONDS);
	/*
	 * In each second there are 10 status reads and 21 rewrites. Each needs a timer, and a
	 * rewrite that has to wait for its turn on the bus needs a second one.
	 */
	print_near("KB2512: bytes in each second", bytes[CHIP_KB2512] / (double)SECONDS,
		   10 * (2 + 18));
	print_near("KA2504: bytes in each second", bytes[CHIP_KA2504] / (double)SECONDS, 10 * 19);
	print_near("ADD8502: bytes in each second", bytes[CHIP_ADD8502] / (double)SECONDS, 4);
	printf("%-62s %8.2f  %s\n", "all drivers: timers and work items in each second", timers,
	       check_target(timers > 10 && timers < 35));
	printf("%-62s %8.4f\n", "the I2C bus, % of its time", bus);
	printf("%-62s %8.4f\n", "the drivers, % of a core", (drivers - baseline) / 1e7);
	printf("%-62s %8.4f  %s\n", "rasterctl watch, % of a core", watch / 1e7,
	       check_target(watch / 1e7 < 0.1));

	bench_chassis(baseline);
}
