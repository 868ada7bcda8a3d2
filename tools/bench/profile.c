// SPDX-License-Identifier: GPL-2.0-only
/* Shows where the instructions for setting one KB2512 control go, by sampling the kernel. */

#include <err.h>
#include <linux/perf_event.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "bench.h"
#include "raster-controls.h"

#define UPDATES		100000
#define PERIOD		40009
#define RING_PAGES	128
#define MAX_SYMBOLS	400000
#define SHOWN		16

struct symbol {
	unsigned long address;
	unsigned int hits;
	char name[48];
};

struct sample {
	struct perf_event_header header;
	__u64 address;
};

static struct symbol symbols[MAX_SYMBOLS];
static size_t num_symbols;

static int by_address(const void *left, const void *right)
{
	const struct symbol *a = left, *b = right;

	return (a->address > b->address) - (a->address < b->address);
}

static int by_hits(const void *left, const void *right)
{
	const struct symbol *a = left, *b = right;

	return b->hits - a->hits;
}

/* Compares an address with the range from a symbol to the next, for bsearch(). */
static int compare_to_symbol(const void *address, const void *element)
{
	const struct symbol *symbol = element;

	if (*(const __u64 *)address < symbol[0].address)
		return -1;

	return *(const __u64 *)address >= symbol[1].address;
}

static void read_symbols(void)
{
	FILE *file = fopen("/proc/kallsyms", "r");

	while (file && num_symbols < MAX_SYMBOLS &&
	       fscanf(file, "%lx %*c %47s%*[^\n]", &symbols[num_symbols].address,
		      symbols[num_symbols].name) == 2) {
		/* Skip Arm's mapping symbols, such as $x, which are not functions. */
		if (symbols[num_symbols].name[0] != '$')
			num_symbols++;
	}

	if (!num_symbols)
		errx(1, "cannot read /proc/kallsyms");
	fclose(file);
	qsort(symbols, num_symbols, sizeof(*symbols), by_address);
}

void bench_profile(void)
{
	struct perf_event_attr event = {
		.size = sizeof(event), .type = PERF_TYPE_SOFTWARE, .disabled = 1,
		.config = PERF_COUNT_SW_CPU_CLOCK, .sample_period = PERIOD,
		.sample_type = PERF_SAMPLE_IP,
	};
	int counter = syscall(SYS_perf_event_open, &event, 0, -1, -1, 0), node;
	struct perf_event_mmap_page *ring = mmap(NULL, (1 + RING_PAGES) * getpagesize(),
						 PROT_READ | PROT_WRITE, MAP_SHARED, counter, 0);
	const struct sample *sample;

	if (ring == MAP_FAILED)
		err(1, "cannot sample instructions");

	board_up("boards=1");
	read_symbols();
	node = open_node(CHIP_KB2512);
	sleep_us(1000000);
	silence_timers();

	ioctl(counter, PERF_EVENT_IOC_ENABLE, 0);
	for (int i = 0; i < UPDATES; i++)
		ioctl(node, VIDIOC_S_CTRL,
		      &(struct v4l2_control){ V4L2_CID_KB2512_V_SIZE, i % 128 });
	ioctl(counter, PERF_EVENT_IOC_DISABLE, 0);
	close(node);

	for (__u64 at = 0; at < ring->data_head; at += sample->header.size) {
		struct symbol *symbol;

		sample = (const void *)((char *)ring + ring->data_offset + at);
		symbol = bsearch(&sample->address, symbols, num_symbols - 1, sizeof(*symbols),
				 compare_to_symbol);
		if (symbol && sample->header.type == PERF_RECORD_SAMPLE)
			symbol->hits++;
	}

	qsort(symbols, num_symbols, sizeof(*symbols), by_hits);
	puts("\nInstructions for one KB2512 control, by function; sampling adds some.");
	for (int i = 0; i < SHOWN; i++)
		printf("%6d  %s\n", symbols[i].hits * PERIOD / UPDATES, symbols[i].name);
	board_down();
}
