// SPDX-License-Identifier: GPL-2.0-only
/* await FILE: waits up to 5 s for a sysfs file to wake poll(), then prints it. */

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "guest.h"

int main(int argc, char **argv)
{
	struct pollfd file = { .events = POLLPRI };
	char text[64];

	if (argc != 2)
		errx(2, "usage: await FILE");

	file.fd = open(argv[1], O_RDONLY);
	if (file.fd < 0 || read(file.fd, text, sizeof(text)) < 0)
		err(1, "%s", argv[1]);
	if (poll(&file, 1, 5000) != 1)
		errx(1, "%s did not wake poll()", argv[1]);

	read_text(text, sizeof(text), "%s", argv[1]);
	fputs(text, stdout);

	return 0;
}
