// SPDX-License-Identifier: GPL-2.0-only
/* bench [PART]: runs the benchmark, and prints its tables with "ok" or "MISSED" for each target. */

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static unsigned int misses;

/* Counts a missed target, and returns the word to print for it. */
const char *check_target(bool met)
{
	if (!met)
		misses++;

	return met ? "ok" : "MISSED";
}

/* Runs a shell command that may use the guest's board.sh, and exits if it fails. */
void run_shell(const char *fmt, ...)
{
	char command[512] = ". /raster/board.sh; ";
	size_t len = strlen(command);
	va_list args;

	va_start(args, fmt);
	vsnprintf(command + len, sizeof(command) - len, fmt, args);
	va_end(args);

	if (system(command))
		errx(1, "failed: %s", command + len);
}

void board_up(const char *parameters)
{
	run_shell("start_board %s", parameters);
}

/* Makes each simulated transfer take as long as its bits would on a real bus. */
void use_wire_time(void)
{
	run_shell("for b in $SIM/../board*; do echo %d >$b/i2c_hz; echo 1 >$b/wire_time; done",
		  I2C_HZ);
}

void board_down(void)
{
	run_shell("unload_drivers && rmmod raster_sim");
}

/* Switches the rewrites off. The KB2512's status is read at once, and then not for 10 s. */
void silence_timers(void)
{
	run_shell("for file in $(find $AMP/ $DEFLECTION/ $GRAY/ -name resync_interval_ms); do echo 0 >$file; done");
	run_shell("echo 10000 >$(echo $DEFLECTION/hwmon/*/update_interval)");
	sleep_us(2000);
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} parts[] = {
		{ "traffic", bench_traffic },
		{ "latency", bench_latency },
		{ "polls", bench_polls },
		{ "idle", bench_idle },
		{ "scale", bench_scale },
		{ "profile", bench_profile },
		{ "signals", bench_signals },
	};
	bool ran = false;

	setlinebuf(stdout);
	write_number(0, "/sys/class/graphics/fbcon/cursor_blink");
	puts("A model, not a measurement on a board: 1 ns for each instruction, plus the bits\n"
	     "at 100 kHz (I2C) or 10 MHz (SPI).");

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		if (argc < 2 || !strcmp(argv[1], parts[i].name)) {
			parts[i].run();
			ran = true;
		}
	}

	if (!ran)
		errx(2, "the parts are traffic, latency, polls, idle, scale, profile and signals");
	printf("\n%u target%s missed\n", misses, misses == 1 ? "" : "s");

	return 0;
}
