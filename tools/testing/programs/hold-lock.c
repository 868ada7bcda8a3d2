// SPDX-License-Identifier: GPL-2.0-only
/* hold-lock PATH: locks that file or directory with flock(), says so, and waits to be killed. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int fd = argc == 2 ? open(argv[1], O_RDONLY) : -1;

	if (fd < 0 || flock(fd, LOCK_EX))
		err(1, "cannot lock");

	puts("locked");
	fflush(stdout);

	return pause();
}
