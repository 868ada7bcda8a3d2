// SPDX-License-Identifier: GPL-2.0-only
/* Measures costs, by QEMU's count of instructions and by the simulated buses' counters. */

#include <err.h>
#include <linux/perf_event.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "bench.h"

/* Returns how many instructions the one processor has run, in any mode, by its emulated counter. */
double count_instructions(void)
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

/* Sleeps for @seconds, and returns the instructions that the system ran in each second. */
double idle_instructions(int seconds)
{
	double start;

	sleep_us(3000000);
	start = count_instructions();
	sleep_us(seconds * 1000000L);

	return (count_instructions() - start) / seconds;
}

static struct cost bus_totals(int boards)
{
	static const double bits_per_us[NUM_CHIPS] = {
		[CHIP_KA2504] = I2C_HZ / 1e6,
		[CHIP_KB2512] = I2C_HZ / 1e6,
		[CHIP_ADD8502] = 10,
	};
	static const char path[] = "/sys/kernel/debug/raster-sim/board%d/%s/counters";
	struct cost cost = { };

	for (int board = 0; board < boards; board++) {
		for (enum chip chip = 0; chip < NUM_CHIPS; chip++) {
			cost.bytes += read_number("bytes", path, board, chip_names[chip]);
			cost.wire_us += read_number("bits", path, board, chip_names[chip]) /
					bits_per_us[chip];
		}
	}

	return cost;
}

/* Returns the totals of the first @boards boards, for a later call of cost_since(). */
struct cost cost_so_far(int boards)
{
	struct cost cost = bus_totals(boards);

	cost.instructions = count_instructions();

	return cost;
}

/* Returns the cost since @start, divided by @operations. */
struct cost cost_since(struct cost start, int boards, double operations)
{
	double used = count_instructions() - start.instructions;
	struct cost now = bus_totals(boards);

	return (struct cost){
		used / operations, (now.bytes - start.bytes) / operations,
		(now.wire_us - start.wire_us) / operations,
	};
}

/* Returns the cost as a time: 1 ns for each instruction, plus the time on the wire. */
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
