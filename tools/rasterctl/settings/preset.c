// SPDX-License-Identifier: GPL-2.0-only
/* It outlasts the drivers and watch, but not the boot, which its file therefore names. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/replace.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "settings/preset.h"

static char *path_of(const char *monitor)
{
	return format(PROFILE_DIR "/.%s" PRESET_SUFFIX, monitor);
}

/* Empty for none */
void preset_in_use(const char *monitor, char preset[PRESET_SIZE])
{
	char *path = path_of(monitor), boot[BOOT_ID_SIZE], line[BOOT_ID_SIZE + PRESET_SIZE];
	char *name = line;

	preset[0] = '\0';
	read_boot_id(boot);
	if (boot[0] && read_line(line, sizeof(line), "%s", path) &&
	    !strcmp(strsep(&name, " "), boot) && name)
		preset_parse(name, preset);
	free(path);
}

/* So that no chip changes for a preset that could not be remembered */
int preset_check_access(void)
{
	if (access(PROFILE_DIR, W_OK) && errno != ENOENT)
		return fail("cannot write in " PROFILE_DIR ": %s", strerror(errno));

	return 0;
}

int preset_use(const char *monitor, const char *preset)
{
	char *path = path_of(monitor), boot[BOOT_ID_SIZE], *text;
	int ret = 0;

	read_boot_id(boot);
	text = format("%s %s\n", boot, preset);

	if (preset[0])
		ret = file_write(path, text);
	else if (unlink(path) && errno != ENOENT)
		ret = fail("cannot remove %s: %s", path, strerror(errno));
	free(text);
	free(path);

	return ret;
}
