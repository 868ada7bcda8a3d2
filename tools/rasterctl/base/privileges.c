// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/location.h"
#include "base/privileges.h"
#include "base/report.h"

/* The kernel's overflow ID, which owns nothing */
#define NOBODY	65534

static gid_t shared_gid(void)
{
	const struct group *group = getgrnam(SHARED_GROUP);

	return group ? group->gr_gid : NOBODY;
}

/* Makes root the user nobody in the group video, for good. Does nothing for any other user. */
int drop_root(void)
{
	gid_t gid = shared_gid();

	if (!geteuid() && (setgroups(0, NULL) || setgid(gid) || setuid(NOBODY)))
		return fail("cannot give up root: %s", strerror(errno));

	return 0;
}

/* Whether that user could read an existing file, by its mode and those of its directories */
bool readable_without_root(const char *path)
{
	char *target = realpath(path, NULL), *part = target;
	mode_t needed = 0004;
	gid_t gid = shared_gid();
	bool readable = true;
	struct stat info;

	for (; part && readable && strcmp(part, "/"); part = dirname(part), needed = 0001)
		readable = !stat(part, &info) &&
			   info.st_mode & (info.st_gid == gid ? needed << 3 : needed);
	free(target);

	return readable;
}
