// SPDX-License-Identifier: GPL-2.0-only
/*
 * A profile is named after the bus number that its monitor had at the first save. That
 * can change between boots, so NAME.monitor beside NAME.ini says where the monitor is.
 */

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/replace.h"
#include "base/text.h"
#include "monitor/board.h"
#include "profile/edit.h"
#include "settings/monitor-files.h"

/* The value of a line "KEY = VALUE" in the record of @stem, to be freed; or NULL */
static char *read_record(const char *stem, const char *key)
{
	char *path = xasprintf("%s" MONITOR_FILE_SUFFIX, stem);
	char *text = text_read(path, "one of rasterctl's"), *rest = text, *line, *found = NULL;

	while (text && !found && (line = text_next_line(&rest))) {
		char *name = strsep(&line, "=");

		text_normalize(name);
		if (!line || strcasecmp(name, key))
			continue;

		text_normalize(line);
		found = line[0] ? xasprintf("%s", line) : NULL;
	}
	free(text);
	free(path);

	return found;
}

/* The place on record. A record whose profile was renamed or deleted counts for nothing. */
static char *read_place(const char *stem)
{
	char *profile = xasprintf("%s.ini", stem);
	char *place = access(profile, F_OK) ? NULL : read_record(stem, "place");

	free(profile);

	return place;
}

static char *stem_by_place(const char *place)
{
	glob_t records = { };
	char *stem = NULL;

	glob(PROFILE_DIR "/*" MONITOR_FILE_SUFFIX, 0, NULL, &records);
	for (size_t i = 0; i < records.gl_pathc && !stem; i++) {
		char *its;

		*strrchr(records.gl_pathv[i], '.') = '\0';
		its = read_place(records.gl_pathv[i]);
		if (its && !strcmp(its, place))
			stem = xasprintf("%s", records.gl_pathv[i]);
		free(its);
	}
	globfree(&records);

	return stem;
}

/* The monitor's own name, unless another that is still on the board has its profile there */
static char *stem_by_name(const char *monitor_name)
{
	char *stem = xasprintf(PROFILE_DIR "/%s", monitor_name);

	for (unsigned int n = 2; ; n++) {
		char *place = read_place(stem);
		bool taken = place && board_has_place(place);

		free(place);
		if (!taken)
			return stem;

		free(stem);
		stem = xasprintf(PROFILE_DIR "/%s-%u", monitor_name, n);
	}
}

void monitor_files_find(const char *monitor_name, struct monitor_files *files)
{
	char *place = board_place(monitor_name), *stem = place ? stem_by_place(place) : NULL;

	files->bound = stem || !place;
	stem = stem ?: stem_by_name(monitor_name);
	files->profile = xasprintf("%s.ini", stem);
	files->factory = xasprintf("%s" FACTORY_SUFFIX, files->profile);
	files->connector = read_record(stem, "connector");
	free(stem);
	free(place);
}

/* Ties the profile to the monitor's place, and to @connector if that is given, which exists. */
int monitor_files_bind(const char *monitor_name, const struct monitor_files *files,
		       const char *connector)
{
	char *place, *path, *text;
	int ret;

	if (files->bound && !connector)
		return 0;

	place = board_place(monitor_name);
	path = xasprintf("%.*s" MONITOR_FILE_SUFFIX, (int)(strlen(files->profile) - strlen(".ini")),
			 files->profile);
	text = xasprintf("place = %s\nconnector = %s\n", place ?: "",
			 connector ?: files->connector ?: "");
	ret = file_write(path, text, false);
	free(text);
	free(path);
	free(place);

	return ret;
}

void monitor_files_free(struct monitor_files *files)
{
	free(files->profile);
	free(files->factory);
	free(files->connector);
	*files = (struct monitor_files){ };
}
