// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/replace.h"
#include "base/report.h"
#include "profile/edit.h"
#include "profile/parse.h"
#include "profile/print.h"

static int write_back(const struct locked_file *file, const struct profile *profile)
{
	char *text;
	int ret;

	if (profile->count > PROFILE_MAX_SECTIONS)
		return fail("cannot write %s: more than %d sections", file->path,
			    PROFILE_MAX_SECTIONS);

	text = profile_text(profile, true);
	ret = file_replace(file, text, true);
	free(text);

	return ret;
}

static int change(const char *path, bool revision, profile_editor edit, void *data)
{
	struct profile *profile = NULL;
	struct locked_file file;
	int ret = file_lock(&file, path);

	file.revision = revision;
	if (!ret) {
		profile = file.exists ? profile_read(path) : profile_new(path);
		ret = profile ? edit(profile, data) ?: write_back(&file, profile) :
				fail("%s (the file is left as it is)", last_failure());
	}

	profile_free(profile);
	file_unlock(&file);

	return ret;
}

/* Reads the profile at @path, or starts one; lets @edit change it; writes it back. */
int profile_edit(const char *path, profile_editor edit, void *data)
{
	return change(path, false, edit, data);
}

/* The same for a change that did not come from the chips, which watch is therefore to apply */
int profile_revise(const char *path, profile_editor edit, void *data)
{
	return change(path, true, edit, data);
}
