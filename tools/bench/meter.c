// SPDX-License-Identifier: GPL-2.0-only
/* The meters: QEMU's count of instructions, and the simulated buses' counters. */

#include <err.h>
#include <linux/perf_event.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "bench.h"

/* All that the one processor has run, in any mode, through its emulated counter */
double instructions(void)
{
	struct perf_event_attr event = {
		.size = sizeof(event), .type = PERF_TYPE_HARDWARE,
		.config = PERF_COUNT_HW_INSTRUCTIONS,
	};
	static int fd = -1;
	uint64_t count;

	if (fd < 0)
		fd = syscall(SYS_perf_event_open, &event, -1, 0, -1, PERF_FLAG_FD_CLOEXEC);
	if (read(fd, &count, sizeof(count)) != sizeof(count) || !count)
		errx(1, "the counter does not run; QEMU needs -icount");

	return count;
}

/* For each second in which this program sleeps */
double idle_instructions(int seconds)
{
	double start;

	sleep_us(3000000);
	start = instructions();
	sleep_us(seconds * 1000000L);

	return (instructions() - start) / seconds;
}

static struct cost bus_totals(int boards)
{
	static const double mhz[NUM_CHIPS] = { I2C_HZ / 1e6, I2C_HZ / 1e6, [ADD] = 10 };
	static const char path[] = "/sys/kernel/debug/raster-sim/board%d/%s/counters";
	struct cost cost = { };

	for (int board = 0; board < boards; board++) {
		for (enum chip chip = 0; chip < NUM_CHIPS; chip++) {
			cost.bytes += get_number("bytes", path, board, chip_names[chip]);
			cost.wire_us += get_number("bits", path, board, chip_names[chip]) /
					mhz[chip];
		}
	}

	return cost;
}

struct cost cost_so_far(int boards)
{
	struct cost cost = bus_totals(boards);

	cost.instructions = instructions();

	return cost;
}

struct cost cost_since(struct cost start, int boards, double operations)
{
	double used = instructions() - start.instructions;
	struct cost now = bus_totals(boards);

	return (struct cost){
		used / operations, (now.bytes - start.bytes) / operations,
		(now.wire_us - start.wire_us) / operations,
	};
}

double cost_us(struct cost cost)
{
	return cost.instructions / 1000 + cost.wire_us;
}

static int compare_doubles(const void *a, const void *b)
{
	const double *left = a, *right = b;

	return (*left > *right) - (*left < *right);
}

void sort_doubles(double *values, size_t count)
{
	qsort(values, count, sizeof(*values), compare_doubles);
}
