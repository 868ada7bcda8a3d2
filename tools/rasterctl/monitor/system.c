// SPDX-License-Identifier: GPL-2.0-only
/* Inspects the kernel's modules, its signature policy and the mounted file systems. */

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

bool driver_is_registered(enum chip_kind kind)
{
	char *path = glob_first_path("/sys/bus/%s/drivers/%s", control_tables[kind].bus,
				     control_tables[kind].driver);
	bool found = path;

	free(path);

	return found;
}

/* Returns whether modules.dep of the kernel @release lists @module. */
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

/*
 * Returns whether a 32-bit system runs a 64-bit kernel without its headers, which that system's
 * packages do not provide. The word size of this program stands for the system's.
 */
bool kernel_headers_unavailable(const struct utsname *system)
{
	char *headers = glob_first_path("/lib/modules/%s/build/Makefile", system->release);
	bool kernel_is_64_bit = strstr(system->machine, "64") || !strcmp(system->machine, "armv8l");
	bool missing = !headers;

	free(headers);

	return sizeof(long) == 4 && kernel_is_64_bit && missing;
}

/* Returns whether only signed modules load. Secure Boot uses either sig_enforce or lockdown. */
bool module_signatures_enforced(void)
{
	char text[64];

	if (read_first_line(text, sizeof(text), "/sys/module/module/parameters/sig_enforce") &&
	    text[0] == 'Y')
		return true;

	return read_first_line(text, sizeof(text), "/sys/kernel/security/lockdown") &&
	       !strstr(text, "[none]");
}

#define UPPERDIR_OPTION	"upperdir="

static bool is_fs_type(const struct statfs *info, unsigned int magic)
{
	return (unsigned int)info->f_type == magic;
}

static bool is_in_memory(const struct statfs *info)
{
	return is_fs_type(info, TMPFS_MAGIC) || is_fs_type(info, RAMFS_MAGIC);
}

/*
 * Returns the upper directory of the last overlay that is mounted at or above @path, or NULL. The
 * caller frees it.
 */
static char *find_upper_dir(const char *path)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	struct mntent *mount;
	char *upper = NULL;

	while (mounts && (mount = getmntent(mounts))) {
		const char *option = strstr(mount->mnt_opts, UPPERDIR_OPTION);

		if (option && !strncmp(path, mount->mnt_dir, strlen(mount->mnt_dir))) {
			option += strlen(UPPERDIR_OPTION);
			free(upper);
			upper = xasprintf("%.*s", (int)strcspn(option, ","), option);
		}
	}

	if (mounts)
		endmntent(mounts);

	return upper;
}

/*
 * Returns whether the overlay at @path writes to persistent storage. An upper directory that cannot
 * be reached counts as not persistent: an initramfs that sets up an overlay in memory may leave it
 * outside the root file system.
 */
static bool overlay_is_persistent(const char *path)
{
	char *upper = find_upper_dir(path);
	struct statfs info;
	bool persistent = upper && !statfs(upper, &info) && !is_in_memory(&info) &&
		     !is_fs_type(&info, OVERLAYFS_SUPER_MAGIC);

	free(upper);

	return persistent;
}

/* Returns the kind of storage at the absolute @path, or at its nearest ancestor that exists. */
enum storage_kind storage_kind_of(const char *path)
{
	char *copy = xasprintf("%s", path), *dir = copy;
	enum storage_kind storage = STORAGE_PERSISTENT;
	struct statfs info = { };

	while (statfs(dir, &info) && strcmp(dir, "/"))
		dir = dirname(dir);

	if (info.f_flags & ST_RDONLY)
		storage = STORAGE_READ_ONLY;
	else if (is_in_memory(&info))
		storage = STORAGE_IN_MEMORY;
	else if (is_fs_type(&info, OVERLAYFS_SUPER_MAGIC) && !overlay_is_persistent(dir))
		storage = STORAGE_OVERLAY;
	free(copy);

	return storage;
}
