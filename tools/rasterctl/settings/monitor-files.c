// SPDX-License-Identifier: GPL-2.0-only
/*
 * Matches monitors to their profiles.
 *
 * A profile is named after the bus number that its monitor had at the first save. That number can
 * change between boots, so NAME.monitor beside NAME.ini gives the monitor's place: see
 * board_place(). In this file a "stem" is the path that the two share, PROFILE_DIR/NAME.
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

/* Returns the value of "@key = VALUE" in STEM.monitor, or NULL. The caller frees it. */
static char *read_monitor_key(const char *stem, const char *key)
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

/*
 * Returns the place that STEM.monitor gives, or NULL. The caller frees it. The file is ignored if
 * its profile has been renamed or deleted.
 */
static char *read_place(const char *stem)
{
	char *profile = xasprintf("%s.ini", stem);
	char *place = access(profile, F_OK) ? NULL : read_monitor_key(stem, "place");

	free(profile);

	return place;
}

/* Returns the stem of the profile that was saved for @place, or NULL. The caller frees it. */
static char *find_stem_by_place(const char *place)
{
	glob_t found = { };
	char *stem = NULL;

	glob(PROFILE_DIR "/*" MONITOR_FILE_SUFFIX, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && !stem; i++) {
		char *saved_place;

		*strrchr(found.gl_pathv[i], '.') = '\0';
		saved_place = read_place(found.gl_pathv[i]);
		if (saved_place && !strcmp(saved_place, place))
			stem = xasprintf("%s", found.gl_pathv[i]);
		free(saved_place);
	}
	globfree(&found);

	return stem;
}

/*
 * Returns the stem that is named after the monitor. If that profile belongs to another monitor that
 * is still on the board, tries NAME-2, NAME-3 and so on. The caller frees the stem.
 */
static char *choose_stem_by_name(const char *monitor_name)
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

/* Fills in @files for a monitor. Release them with monitor_files_free(). */
void monitor_files_find(const char *monitor_name, struct monitor_files *files)
{
	char *place = board_place(monitor_name);
	char *stem = place ? find_stem_by_place(place) : NULL;

	files->bound = stem || !place;
	if (!stem)
		stem = choose_stem_by_name(monitor_name);
	files->profile = xasprintf("%s.ini", stem);
	files->factory = xasprintf("%s" FACTORY_SUFFIX, files->profile);
	files->connector = read_monitor_key(stem, "connector");
	free(stem);
	free(place);
}

/*
 * Writes NAME.monitor, which ties the profile to the monitor's place and connector. @connector must
 * exist; with NULL, the file keeps the connector that it has.
 */
int monitor_files_save_place(const char *monitor_name, const struct monitor_files *files,
			     const char *connector)
{
	char *place, *path, *text;
	int ret;

	if (files->bound && !connector)
		return 0;

	if (!connector)
		connector = files->connector;

	place = board_place(monitor_name);
	path = xasprintf("%.*s" MONITOR_FILE_SUFFIX, (int)(strlen(files->profile) - strlen(".ini")),
			 files->profile);
	text = xasprintf("place = %s\nconnector = %s\n", place ?: "", connector ?: "");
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
