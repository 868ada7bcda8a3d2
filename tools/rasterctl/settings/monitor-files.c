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
	char *path = format("%s" CATALOG_SUFFIX, stem);
	char *text = text_read(path, "one of rasterctl's"), *rest = text, *line, *found = NULL;

	while (text && !found && (line = text_next_line(&rest))) {
		char *name = strsep(&line, "=");

		text_tidy(name);
		if (!line || strcasecmp(name, key))
			continue;

		text_tidy(line);
		found = line[0] ? format("%s", line) : NULL;
	}
	free(text);
	free(path);

	return found;
}

/* The place on record. A record whose profile was renamed or deleted counts for nothing. */
static char *read_place(const char *stem)
{
	char *profile = format("%s.ini", stem);
	char *place = access(profile, F_OK) ? NULL : read_record(stem, "place");

	free(profile);

	return place;
}

static char *stem_by_place(const char *place)
{
	glob_t records = { };
	char *stem = NULL;

	glob(PROFILE_DIR "/*" CATALOG_SUFFIX, 0, NULL, &records);
	for (size_t i = 0; i < records.gl_pathc && !stem; i++) {
		char *its;

		*strrchr(records.gl_pathv[i], '.') = '\0';
		its = read_place(records.gl_pathv[i]);
		if (its && !strcmp(its, place))
			stem = format("%s", records.gl_pathv[i]);
		free(its);
	}
	globfree(&records);

	return stem;
}

/* The monitor's own name, unless another that is still on the board has its profile there */
static char *stem_by_name(const char *monitor)
{
	char *stem = format(PROFILE_DIR "/%s", monitor);

	for (unsigned int n = 2; ; n++) {
		char *place = read_place(stem);
		bool taken = place && board_has_place(place);

		free(place);
		if (!taken)
			return stem;

		free(stem);
		stem = format(PROFILE_DIR "/%s-%u", monitor, n);
	}
}

void catalog_find(const char *monitor, struct monitor_files *own)
{
	char *place = board_place(monitor), *stem = place ? stem_by_place(place) : NULL;

	own->bound = stem || !place;
	stem = stem ?: stem_by_name(monitor);
	own->profile = format("%s.ini", stem);
	own->factory = format("%s" FACTORY_SUFFIX, own->profile);
	own->connector = read_record(stem, "connector");
	free(stem);
	free(place);
}

/* Ties the profile to the monitor's place, and to @connector if that is given, which exists. */
int catalog_bind(const char *monitor, const struct monitor_files *own, const char *connector)
{
	char *place, *path, *text;
	int ret;

	if (own->bound && !connector)
		return 0;

	place = board_place(monitor);
	path = format("%.*s" CATALOG_SUFFIX, (int)(strlen(own->profile) - strlen(".ini")),
		      own->profile);
	text = format("place = %s\nconnector = %s\n", place ?: "",
		      connector ?: own->connector ?: "");
	ret = file_write(path, text, false);
	free(text);
	free(path);
	free(place);

	return ret;
}

void monitor_files_free(struct monitor_files *own)
{
	free(own->profile);
	free(own->factory);
	free(own->connector);
	*own = (struct monitor_files){ };
}
