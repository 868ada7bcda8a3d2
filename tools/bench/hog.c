// SPDX-License-Identifier: GPL-2.0-only
/* Hogs: real-time processes that keep every core busy, as an emulator or an audio server can. */

#include <err.h>
#include <sched.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define HOG_PRIORITY	50

static pid_t hogs[CPU_SETSIZE];
static int num_hogs;

/*
 * Gives this process, but not its children, that SCHED_FIFO priority. 0 selects the ordinary
 * policy.
 */
void set_fifo_priority(int priority)
{
	if (sched_setscheduler(0, priority ? SCHED_FIFO | SCHED_RESET_ON_FORK : SCHED_OTHER,
			       &(struct sched_param){ priority }))
		err(1, "cannot set the scheduling policy");
}

static void run_hog(int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	if (sched_setaffinity(0, sizeof(set), &set))
		err(1, "cannot move to processor %d", cpu);

	set_fifo_priority(HOG_PRIORITY);
	raise(SIGSTOP);
	for (;;)
		;
}

/*
 * Starts a hog on each core. They are stopped at first, since every nanosecond that they spin has
 * to be emulated.
 */
void hogs_start(void)
{
	for (num_hogs = 0; num_hogs < sysconf(_SC_NPROCESSORS_ONLN); num_hogs++) {
		pid_t pid = fork();

		if (!pid)
			run_hog(num_hogs);
		if (pid < 0 || waitpid(pid, NULL, WUNTRACED) != pid)
			err(1, "cannot start a real-time program");
		hogs[num_hogs] = pid;
	}
}

/* Lets the hogs run, or stops them. Does nothing if there are none. */
void hogs_run(bool run)
{
	for (int i = 0; i < num_hogs; i++)
		kill(hogs[i], run ? SIGCONT : SIGSTOP);
}

void hogs_end(void)
{
	for (; num_hogs; num_hogs--) {
		kill(hogs[num_hogs - 1], SIGKILL);
		waitpid(hogs[num_hogs - 1], NULL, 0);
	}
}
