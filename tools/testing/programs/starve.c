// SPDX-License-Identifier: GPL-2.0-only
/* starve MILLISECONDS: keeps a processor busy for that long, at the highest real-time priority. */

#include <err.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

static long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

int main(int argc, char **argv)
{
	long long start = now_ms();

	if (argc != 2 || sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 99 }))
		err(1, "cannot take the processor");

	while (now_ms() - start < atoi(argv[1]))
		;

	return 0;
}
