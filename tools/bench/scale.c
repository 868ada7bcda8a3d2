// SPDX-License-Identifier: GPL-2.0-only
/* Measures probe time, memory and idle cost of 1, 6 and 60 monitors behind an I2C multiplexer. */

#include <err.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define IDLE_SECONDS	30
#define MAX_CACHES	400
/* A monitor's time on the wire in each second for ten status reads, of 20 bits each */
#define STATUS_READS_US	(10 * 20e6 / I2C_HZ)

/* The bytes of live objects in each slab cache, in the order of /proc/slabinfo */
struct heap {
	char names[MAX_CACHES][32];
	double bytes[MAX_CACHES];
	double total;
};

/*
 * What one monitor costs. @heap is the memory that one chip of each kind takes. @rewrite_percent is
 * the share of the I2C bus that the rewrites of all monitors take together.
 */
struct footprint {
	double probe_us;
	struct heap heap[NUM_CHIPS];
	double idle_us;
	double rewrite_percent;
};

/* Reads /proc/slabinfo into @heap. Shrinking the caches first makes the kernel's counts exact. */
static void read_heap(struct heap *heap)
{
	static char text[65536];
	unsigned int count = 0;
	glob_t caches;

	sleep_us(10000000);
	write_number(2, "/proc/sys/vm/drop_caches");
	sleep_us(10000000);
	if (glob("/sys/kernel/slab/*/shrink", 0, NULL, &caches))
		errx(1, "no /sys/kernel/slab");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		write_number(1, "%s", caches.gl_pathv[i]);
	globfree(&caches);

	*heap = (struct heap){ };
	read_text(text, sizeof(text), "/proc/slabinfo");
	for (char *line = strtok(text, "\n"); line && count < MAX_CACHES;
	     line = strtok(NULL, "\n")) {
		double active, size;

		if (sscanf(line, "%31s %lf %*f %lf", heap->names[count], &active, &size) == 3)
			heap->bytes[count++] = active * size;
	}
}

/* Sets @growth to each board's share of the heap's growth since @last, and updates @last. */
static void read_growth(struct heap *last, struct heap *growth, int boards)
{
	read_heap(growth);

	for (unsigned int i = 0; i < MAX_CACHES; i++) {
		double now = growth->bytes[i];

		growth->bytes[i] = (now - last->bytes[i]) / boards;
		growth->total += growth->bytes[i];
		last->bytes[i] = now;
	}
}

/* Binds that chip's driver on every board, and returns the cost of one probe. */
static struct cost bind_all(enum chip chip, int boards)
{
	struct cost start = cost_so_far(boards);
	char device[24];

	for (int board = 0; board < boards; board++) {
		if (chip == CHIP_ADD8502)
			snprintf(device, sizeof(device), "spi%d.0", 100 + board);
		else
			snprintf(device, sizeof(device), "%d-%s", 100 + board,
				 chip == CHIP_KA2504 ? "006e" : "0046");
		if (write_text(device, "/sys/bus/%s/drivers/%s/bind",
			       chip == CHIP_ADD8502 ? "spi" : "i2c", chip_names[chip]))
			errx(1, "cannot bind %s", device);
	}

	return cost_since(start, boards, boards);
}

static void set_autoprobe(int on)
{
	write_number(on, "/sys/bus/i2c/drivers_autoprobe");
	write_number(on, "/sys/bus/spi/drivers_autoprobe");
}

/*
 * Loads that many boards, and returns the cost of each monitor. A monitor is a KB2512 and a KA2504;
 * the ADD8502 counts only in the heap.
 */
static struct footprint measure(int boards)
{
	static const enum chip order[] = { CHIP_KB2512, CHIP_KA2504, CHIP_ADD8502 };
	struct footprint footprint = { };
	struct heap heap;
	double quiet;
	struct cost idle;

	set_autoprobe(0);
	run_shell("insmod /raster/raster-sim.ko boards=%d mux=1 && load_drivers", boards);
	set_autoprobe(1);
	quiet = idle_instructions(IDLE_SECONDS);
	read_heap(&heap);

	for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
		struct cost probe = bind_all(order[i], boards);

		if (order[i] != CHIP_ADD8502)
			footprint.probe_us += cost_us(probe);
		read_growth(&heap, &footprint.heap[order[i]], boards);
	}

	sleep_us(3000000);
	idle = cost_so_far(boards);
	sleep_us(IDLE_SECONDS * 1000000L);
	idle = cost_since(idle, boards, IDLE_SECONDS * boards);
	idle.instructions -= quiet / boards;
	footprint.idle_us = cost_us(idle);
	footprint.rewrite_percent = (idle.wire_us - STATUS_READS_US) * boards / 1e4;

	return footprint;
}

static void print_row(const char *title, double one, double six, double sixty)
{
	printf("%-39s %7.1f %7.1f %7.1f %7.2f  %s\n", title, one, six, sixty, sixty / six,
	       check_target(sixty / six <= 1.2));
}

static double monitor_kib(const struct footprint *footprint)
{
	return (footprint->heap[CHIP_KA2504].total + footprint->heap[CHIP_KB2512].total) / 1024;
}

void bench_scale(void)
{
	struct footprint one, six, sixty;

	/* The first round also sheds what the boot left in the caches. */
	measure(1);
	board_down();
	one = measure(1);
	board_down();
	six = measure(6);
	board_down();
	sixty = measure(60);

	printf("\n%-39s %7d %7d %7d %7s\n", "For each monitor behind a mux, of", 1, 6, 60,
	       "60 / 6");
	print_row("probe, us", one.probe_us, six.probe_us, sixty.probe_us);
	print_row("heap, KiB", monitor_kib(&one), monitor_kib(&six), monitor_kib(&sixty));
	print_row("idle, us in each second", one.idle_us, six.idle_us, sixty.idle_us);
	printf("%-39s %7.1f %7.1f %7.1f %7s  %s\n", "all rewrites, % of the bus",
	       one.rewrite_percent, six.rewrite_percent, sixty.rewrite_percent, "-",
	       check_target(six.rewrite_percent <= 25 && sixty.rewrite_percent <= 25));

	printf("\n%-47s %15s %7s\n", "Memory, KiB", "heap for a chip", "module");
	printf("%-47s %15s %7ld\n", "raster-core", "-",
	       read_number("", "/sys/module/raster_core/coresize") / 1024);
	for (enum chip chip = 0; chip < NUM_CHIPS; chip++)
		printf("%-47s %15.1f %7ld\n", chip_names[chip], sixty.heap[chip].total / 1024,
		       read_number("", "/sys/module/%s/coresize", chip_names[chip]) / 1024);
	board_down();

	puts("\nThe KB2512's heap by slab cache, KiB");
	for (unsigned int i = 0; i < MAX_CACHES; i++) {
		if (sixty.heap[CHIP_KB2512].bytes[i] > 512)
			printf("%6.1f  %s\n", sixty.heap[CHIP_KB2512].bytes[i] / 1024,
			       sixty.heap[CHIP_KB2512].names[i]);
	}
}
