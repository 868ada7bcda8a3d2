// SPDX-License-Identifier: GPL-2.0-only
/* Measures how evenly the KB2512's status is read, alone and beside a real-time program. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define INTERVAL_MS	100
#define POLLS		50

/* Prints the number of status reads, and the largest error of an interval between two. */
static void measure(const char *title)
{
	static char log[65536];
	double last = 0, worst_us = 0;
	int reads = 0;

	write_text("\n", SIM_DIR "/log");
	set_fifo_priority(99);
	hogs_run(true);
	sleep_us(POLLS * INTERVAL_MS * 1000L);
	read_text(log, sizeof(log), SIM_DIR "/log");
	hogs_run(false);
	set_fifo_priority(0);

	for (char *line = strtok(log, "\n"); line; line = strtok(NULL, "\n")) {
		double time = strtod(line, &line), off_us;

		if (strncmp(line, " kb2512 read", 12))
			continue;

		off_us = __builtin_fabs((time - last) * 1e6 - INTERVAL_MS * 1000);
		if (reads++ && off_us > worst_us)
			worst_us = off_us;
		last = time;
	}

	printf("%-55s %7d %7.0f  %s\n", title, reads, worst_us,
	       check_target(reads >= POLLS && worst_us <= 1000));
}

void bench_polls(void)
{
	printf("\nStatus reads in %d intervals of %d ms.\n%63s %7s\n", POLLS, INTERVAL_MS, "reads",
	       "off, us");

	board_up("boards=1");
	use_wire_time();
	measure("idle");
	hogs_start();
	measure(HOG_TITLE);
	hogs_end();
	board_down();
}
