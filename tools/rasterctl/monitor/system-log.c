// SPDX-License-Identifier: GPL-2.0-only
/* Runs journalctl and dmesg, and picks Raster's lines from their output. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/shell.h"
#include "monitor/system-log.h"

#define JOURNALCTL	"journalctl --quiet --no-hostname --output=short-iso"
#define DRIVERS		"(ka2504|kb2512|add8502|raster[-_][a-z]+)[ :]"
/* The lines of the drivers and of rasterctl, as JOURNALCTL and as dmesg print them */
#define IN_JOURNAL	"^[^ ]+ (kernel: " DRIVERS "|rasterctl\\[)"
#define IN_DMESG	"^(\\[[^]]*\\] )?" DRIVERS
#define TIMEOUT_S	60

/* Runs @command, which it frees, and sets *@output as shell_run() does. */
static int read_output(char *command, char **output)
{
	int ret = shell_run(command, TIMEOUT_S, -1, output);

	free(command);

	return ret ? fail("reading the log %s", last_failure()) : 0;
}

/* Fails unless the journal shows this user the kernel's lines. To others it just seems empty. */
static int check_journal(void)
{
	char *line;
	bool readable = !shell_run(JOURNALCTL " --dmesg --lines=1 2>/dev/null", TIMEOUT_S, -1,
				   &line) && line[0];

	free(line);

	return readable ? 0 : fail("there is no journal, or only root may read it");
}

/*
 * Finds the journal's last line about the X-ray protection of the KB2512 @device, if that line is
 * a trip. With NULL for @device, any KB2512's lines count: a bus may have had another number.
 */
int system_log_unreset_trip(const char *device, char **line)
{
	int ret;

	*line = NULL;
	if (check_journal())
		return FAILED;

	ret = read_output(xasprintf(JOURNALCTL " _TRANSPORT=kernel _KERNEL_SUBSYSTEM=i2c | grep -E 'kb2512 %s: X-ray protection (tripped|reset)' | tail -n 1",
				    device ?: "[^ ]+"),
			  line);
	if (!strstr(*line, "protection tripped"))
		**line = '\0';

	return ret;
}

/* Finds the last @count lines of the drivers and of rasterctl in the journal, from any boot. */
int system_log_journal_lines(unsigned int count, char **lines)
{
	*lines = NULL;
	if (check_journal())
		return FAILED;

	return read_output(xasprintf(JOURNALCTL " _TRANSPORT=kernel + SYSLOG_IDENTIFIER=rasterctl | grep -E '%s' | tail -n %u",
				     IN_JOURNAL, count),
			   lines);
}

/* Finds the drivers' last @count lines in the kernel's own buffer, which holds this boot only. */
int system_log_kernel_lines(unsigned int count, char **lines)
{
	if (read_output(xasprintf("dmesg >/dev/null 2>&1 && dmesg | grep -E '%s' | tail -n %u",
				  IN_DMESG, count),
			lines))
		return fail("there is no dmesg, or only root may run it");

	return 0;
}
