// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <signal.h>
#include <stddef.h>
#include <sys/signalfd.h>

#include "base/signals.h"

int open_signals(void)
{
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGQUIT);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (fd < 0)
		err(1, "signalfd");

	return fd;
}
