// SPDX-License-Identifier: GPL-2.0-only
/* Parses a profile, migrates it and checks it. */

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "profile/syntax.h"
#include "settings/layers.h"
#include "settings/loader.h"
#include "settings/white-points.h"

/*
 * Fails if any section of @profile, whether or not it applies now, holds a value outside the range
 * of one of the open @chips. Service controls are not checked, since they are not loaded.
 */
int loader_check_limits(const struct profile *profile, const struct chip_list *chips)
{
	for_each_section(profile, section) {
		const struct chip *chip = chips_first(chips, section->key.kind);

		for (unsigned int i = 0; chip && i < chip->num_controls; i++) {
			const struct control *control = &chip->controls[i];
			const struct profile_entry *entry;

			if (control->field < 0 || control_is_service(control))
				continue;

			entry = &section->entries[control->field];
			if (entry->val != UNSET &&
			    check_board_range(profile, entry->line, &control->range,
					      entry_value(entry, &control->range)))
				return FAILED;
		}
	}

	return 0;
}

/* Returns the profile in @text, which came from the file @path. */
struct profile *loader_parse(const char *path, const char *text, const struct chip_list *chips)
{
	/* The parser modifies its input. */
	char *copy = xasprintf("%s", text);
	struct profile *profile = profile_parse(path, copy);
	int ret;

	free(copy);
	if (!profile)
		return NULL;

	white_points_migrate(profile);
	if (profile->count)
		ret = loader_check_limits(profile, chips);
	else
		ret = fail("%s is empty: it holds no settings", path);
	if (!ret)
		return profile;

	profile_free(profile);

	return NULL;
}

struct profile *loader_read(const char *path, const struct chip_list *chips)
{
	char *text = text_read(path, "a profile");
	struct profile *profile = text ? loader_parse(path, text, chips) : NULL;

	free(text);

	return profile;
}
