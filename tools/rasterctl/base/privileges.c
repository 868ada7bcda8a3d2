// SPDX-License-Identifier: GPL-2.0-only
/* Drops root privileges, and checks which files stay readable afterwards. */

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/location.h"
#include "base/privileges.h"
#include "base/report.h"

/* The kernel's overflow user and group ID, which owns no files */
#define NOBODY	65534

static gid_t shared_gid(void)
{
	const struct group *group = getgrnam(SHARED_GROUP);

	return group ? group->gr_gid : NOBODY;
}

/*
 * Switches permanently from root to the user nobody in the group video. Does nothing if the program
 * does not run as root.
 */
int drop_root(void)
{
	gid_t gid = shared_gid();

	if (!geteuid() && (setgroups(0, NULL) || setgid(gid) || setuid(NOBODY)))
		return fail("cannot give up root: %s", strerror(errno));

	return 0;
}

/*
 * Returns whether the existing file @path stays readable after drop_root(), judging by the
 * permission bits of the file and of each directory above it.
 */
bool readable_without_root(const char *path)
{
	char *target = realpath(path, NULL), *part = target;
	mode_t needed = 0004;	/* read by others */
	gid_t gid = shared_gid();
	bool readable = true;
	struct stat info;

	while (part && readable && strcmp(part, "/")) {
		/* The group's permission bits are three places above those for others. */
		readable = !stat(part, &info) &&
			   info.st_mode & (info.st_gid == gid ? needed << 3 : needed);
		part = dirname(part);
		needed = 0001;	/* a directory needs search permission instead */
	}
	free(target);

	return readable;
}
