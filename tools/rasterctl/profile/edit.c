// SPDX-License-Identifier: GPL-2.0-only
/* Locks a profile's file, parses it, lets the caller change it, and writes it back. */

#include <fnmatch.h>
#include <stdlib.h>

#include "base/replace.h"
#include "base/report.h"
#include "base/text.h"
#include "profile/edit.h"
#include "profile/syntax.h"

static int write_back(struct locked_file *file, const struct profile *profile)
{
	char *text;
	int ret;

	if (profile->count > PROFILE_MAX_SECTIONS)
		return fail("cannot write %s: more than %d sections", file->path,
			    PROFILE_MAX_SECTIONS);

	text = profile_to_text(profile, true);
	ret = file_replace(file, text, true);
	free(text);

	return ret;
}

static bool is_factory_copy(const struct locked_file *file)
{
	return file->location.shared && !fnmatch("*.ini" FACTORY_SUFFIX, file->location.name, 0);
}

/*
 * Locks the file and returns its profile, or an empty one if the file does not exist. On failure it
 * calls fail() and returns NULL. Either way the caller must call file_unlock().
 */
static struct profile *lock_and_parse(struct locked_file *file, const char *path)
{
	struct profile *profile = NULL;
	char *text;

	if (file_lock(file, path, LOCK_WAIT_MS))
		return NULL;
	if (is_factory_copy(file)) {
		fail("%s is a factory copy, which only 'rasterctl save --factory' replaces", path);
		return NULL;
	}
	if (!file->bytes)
		return profile_new(path);

	text = text_decode(path, file->bytes, file->size);
	if (text)
		profile = profile_parse(path, text);
	if (!profile)
		fail("%s (the file is left as it is)", last_failure());
	free(text);

	return profile;
}

/* Reads the profile at @path or starts an empty one, lets @edit change it, and writes it back. */
int profile_edit(const char *path, profile_edit_fn edit, void *data)
{
	struct locked_file file;
	struct profile *profile = lock_and_parse(&file, path);
	int ret = FAILED;

	if (profile)
		ret = edit(profile, !file.bytes, data);
	if (!ret)
		ret = write_back(&file, profile);

	profile_free(profile);
	file_unlock(&file);

	return ret;
}

/* Returns the profile that profile_edit() would start from, or NULL after calling fail(). */
struct profile *profile_read_editable(const char *path)
{
	struct locked_file file;
	struct profile *profile = lock_and_parse(&file, path);

	file_unlock(&file);

	return profile;
}
