// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sysfs.h"
#include "monitor/modules.h"

bool module_is_loaded(enum kind kind)
{
	char *path = find_path("/sys/bus/%s/drivers/%s", tables[kind].bus, tables[kind].driver);
	bool found = path;

	free(path);

	return found;
}

bool module_is_installed(const char *release, const char *module)
{
	char *path = format("/lib/modules/%s/modules.dep", release);
	char *name = format("/%s.ko", module), *line = NULL;
	FILE *file = fopen(path, "re");
	bool found = false;
	size_t size;

	while (file && !found && getline(&line, &size, file) > 0)
		found = strstr(line, name);

	if (file)
		fclose(file);
	free(line);
	free(name);
	free(path);

	return found;
}

/* A 32-bit system's packages have none for a 64-bit kernel. This program is one of the system's. */
bool headers_out_of_reach(const struct utsname *system)
{
	char *headers = find_path("/lib/modules/%s/build/Makefile", system->release);
	bool wide_kernel = strstr(system->machine, "64") || !strcmp(system->machine, "armv8l");
	bool missing = !headers;

	free(headers);

	return sizeof(long) == 4 && wide_kernel && missing;
}

/* Secure Boot works through one of these two. */
bool signatures_enforced(void)
{
	char text[64];

	if (read_line(text, sizeof(text), "/sys/module/module/parameters/sig_enforce") &&
	    text[0] == 'Y')
		return true;

	return read_line(text, sizeof(text), "/sys/kernel/security/lockdown") &&
	       !strstr(text, "[none]");
}
