// SPDX-License-Identifier: GPL-2.0-only

#include <libgen.h>
#include <linux/magic.h>
#include <mntent.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>

#include "base/alloc.h"
#include "base/sysfs.h"
#include "monitor/system.h"

bool module_is_loaded(enum chip_kind kind)
{
	char *path = glob_first_path("/sys/bus/%s/drivers/%s", tables[kind].bus,
				     tables[kind].driver);
	bool found = path;

	free(path);

	return found;
}

bool module_is_installed(const char *release, const char *module)
{
	char *path = xasprintf("/lib/modules/%s/modules.dep", release);
	char *name = xasprintf("/%s.ko", module), *line = NULL;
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
bool kernel_headers_unavailable(const struct utsname *system)
{
	char *headers = glob_first_path("/lib/modules/%s/build/Makefile", system->release);
	bool wide_kernel = strstr(system->machine, "64") || !strcmp(system->machine, "armv8l");
	bool missing = !headers;

	free(headers);

	return sizeof(long) == 4 && wide_kernel && missing;
}

/* Secure Boot works through one of these two. */
bool module_signatures_enforced(void)
{
	char text[64];

	if (read_first_line(text, sizeof(text), "/sys/module/module/parameters/sig_enforce") &&
	    text[0] == 'Y')
		return true;

	return read_first_line(text, sizeof(text), "/sys/kernel/security/lockdown") &&
	       !strstr(text, "[none]");
}

#define UPPER	"upperdir="

static bool is_type(const struct statfs *info, unsigned int magic)
{
	return (unsigned int)info->f_type == magic;
}

static bool is_memory(const struct statfs *info)
{
	return is_type(info, TMPFS_MAGIC) || is_type(info, RAMFS_MAGIC);
}

/* The upper folder of the last overlay that is mounted above @path, to be freed; or NULL */
static char *find_upper(const char *path)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	struct mntent *mount;
	char *upper = NULL;

	while (mounts && (mount = getmntent(mounts))) {
		const char *option = strstr(mount->mnt_opts, UPPER);

		if (option && !strncmp(path, mount->mnt_dir, strlen(mount->mnt_dir))) {
			option += strlen(UPPER);
			free(upper);
			upper = xasprintf("%.*s", (int)strcspn(option, ","), option);
		}
	}

	if (mounts)
		endmntent(mounts);

	return upper;
}

/* An initramfs that sets an overlay up in memory may leave its upper folder out of sight. */
static bool overlay_lasts(const char *path)
{
	char *upper = find_upper(path);
	struct statfs info;
	bool lasts = upper && !statfs(upper, &info) && !is_memory(&info) &&
		     !is_type(&info, OVERLAYFS_SUPER_MAGIC);

	free(upper);

	return lasts;
}

/* Of an absolute path, or of the nearest folder above it that exists */
enum storage_kind storage_kind_of(const char *path)
{
	char *copy = xasprintf("%s", path), *dir = copy;
	enum storage_kind storage = STORAGE_PERSISTENT;
	struct statfs info = { };

	while (statfs(dir, &info) && strcmp(dir, "/"))
		dir = dirname(dir);

	if (info.f_flags & ST_RDONLY)
		storage = STORAGE_READ_ONLY;
	else if (is_memory(&info))
		storage = STORAGE_IN_MEMORY;
	else if (is_type(&info, OVERLAYFS_SUPER_MAGIC) && !overlay_lasts(dir))
		storage = STORAGE_OVERLAY;
	free(copy);

	return storage;
}
