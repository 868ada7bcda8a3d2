// SPDX-License-Identifier: GPL-2.0-only
/* What the drivers and 'rasterctl watch' cost while nothing happens. */

#include <stdio.h>
#include <string.h>

#include "bench.h"

#define SECONDS		60
#define TRACING		"/sys/kernel/tracing"

/* How many traced timers and work items belong to a module */
static unsigned int count_in_trace(const char *trace, const char *module)
{
	unsigned int count = 0;

	for (; (trace = strstr(trace, module)); trace++)
		count++;

	return count;
}

static void trace_idle(char *trace, size_t size, long bytes[NUM_CHIPS])
{
	shell("mount -t tracefs none " TRACING "; cd " TRACING
	      "; echo timer_start hrtimer_start workqueue_queue_work >set_event");
	for (enum chip chip = 0; chip < NUM_CHIPS; chip++)
		put_number(0, SIM_DIR "/%s/counters", chip_names[chip]);

	sleep_us(SECONDS * 1000000L);

	for (enum chip chip = 0; chip < NUM_CHIPS; chip++)
		bytes[chip] = get_number("bytes", SIM_DIR "/%s/counters", chip_names[chip]);
	shell("echo >" TRACING "/set_event");
	get_text(trace, size, TRACING "/trace");
	shell("umount " TRACING);
}

/* The sync interrupts count, and so do the simulator's timers that raise them. */
static void bench_chassis(double without)
{
	static const unsigned int rates[][2] = { { 31469, 60 }, { 70000, 160 }, { 900000, 60 } };
	double drivers = 0, watch;

	board_up("boards=1 wired=1 chassis=1");
	for (int i = ARRAY_SIZE(rates) - 1; i >= 0; i--) {
		char title[64];

		shell("echo separate %u %u >" SIM_DIR "/sync", rates[i][0], rates[i][1]);
		drivers = idle_instructions(SECONDS);
		snprintf(title, sizeof(title), "with a chassis at %u Hz and %u Hz, %% of a core",
			 rates[i][0], rates[i][1]);
		printf("%-62s %8.4f  %s\n", title, (drivers - without) / 1e7,
		       verdict((drivers - without) / 1e7 < 1));
	}

	shell("rasterctl watch >/dev/null & echo $! >/run/watch");
	watch = idle_instructions(SECONDS) - drivers;
	shell("kill $(cat /run/watch); sleep 1");
	board_down();
	printf("%-62s %8.4f  %s\n", "rasterctl watch with a chassis, % of a core", watch / 1e7,
	       verdict(watch / 1e7 < 0.1));
}

void bench_idle(void)
{
	double without = idle_instructions(SECONDS), drivers, watch, per_interval;
	static char trace[8 << 20];
	double timers;
	long bytes[NUM_CHIPS];

	board_up("boards=1 wired=1");
	drivers = idle_instructions(SECONDS);
	shell("rasterctl save >/dev/null; rasterctl watch >/dev/null & echo $! >/run/watch");
	watch = idle_instructions(SECONDS) - drivers;
	shell("kill $(cat /run/watch)");
	trace_idle(trace, sizeof(trace), bytes);
	board_down();

	per_interval = bytes[KB] / (SECONDS * 10.0);
	timers = (count_in_trace(trace, "[raster_core]") + count_in_trace(trace, "[kb2512]") +
		  count_in_trace(trace, "[ka2504]") + count_in_trace(trace, "[add8502]")) /
		 (SECONDS * 10.0);

	printf("\nIdle and locked, over %d s.\n", SECONDS);
	printf("%-62s %8.2f  %s\n", "KB2512: bytes for each interval", per_interval,
	       verdict(per_interval > 1.99 && per_interval < 2.01));
	printf("%-62s %8ld  %s\n", "KA2504 and ADD8502: bytes", bytes[KA] + bytes[ADD],
	       verdict(!bytes[KA] && !bytes[ADD]));
	printf("%-62s %8.2f  %s\n", "all drivers: timers and work items for each interval", timers,
	       verdict(timers > 0.99 && timers < 1.01));
	printf("%-62s %8.4f\n", "the drivers, % of a core", (drivers - without) / 1e7);
	printf("%-62s %8.4f  %s\n", "rasterctl watch, % of a core", watch / 1e7,
	       verdict(watch / 1e7 < 0.1));

	bench_chassis(without);
}
