// SPDX-License-Identifier: GPL-2.0-only
/* Reads a copy of a profile, and installs it as the monitor's own. */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/report.h"
#include "base/text.h"
#include "profile/syntax.h"
#include "settings/apply.h"
#include "settings/loader.h"
#include "settings/restore.h"

/* Fills in @source, which takes ownership of @text. @text is NULL if reading it has failed. */
static int parse_source(struct profile_source *source, const char *path, char *text,
			const struct chip_list *chips)
{
	*source = (struct profile_source){ text, text ? loader_parse(path, text, chips) : NULL };

	return source->profile ? 0 : FAILED;
}

/* Reads the file at @path, and checks it against the limits of the open @chips. */
int profile_source_read(struct profile_source *source, const char *path,
			const struct chip_list *chips)
{
	return parse_source(source, path, text_read(path, "a profile"), chips);
}

/* Reads the monitor's profile as it was before the last save or restore. */
int profile_source_read_backup(struct profile_source *source, const struct engine *engine)
{
	char *path, *text;
	int ret = file_read_backup(engine->own_files.profile, &path, &text);

	*source = (struct profile_source){ };
	if (text)
		ret = parse_source(source, path, text, &engine->chips);
	free(path);

	return ret;
}

int profile_source_read_factory(struct profile_source *source, const struct engine *engine)
{
	*source = (struct profile_source){ };
	if (access(engine->own_files.factory, F_OK) && errno == ENOENT)
		return 0;

	return profile_source_read(source, engine->own_files.factory, &engine->chips);
}

void profile_source_free(struct profile_source *source)
{
	free(source->text);
	profile_free(source->profile);
}

/*
 * Writes @source over the monitor's own profile, which becomes the backup. Leaves out the sections
 * of the chips in @other_kinds.
 */
static int replace_own_profile(struct engine *engine, const struct profile_source *source,
			       unsigned int other_kinds)
{
	struct profile *profile = profile_copy(source->profile);
	char *text = NULL;
	int ret;

	for (unsigned int i = profile->count; i--;) {
		if (other_kinds & 1U << section_chip(profile->sections[i]))
			profile_remove_section(profile, profile->sections[i]->key);
	}
	if (profile->count < source->profile->count)
		text = profile_to_text(profile, true);

	ret = file_write(engine->own_files.profile, text ?: source->text, true);
	profile_free(profile);
	free(text);

	return ret;
}

/* Loads the restored profile. Deselects the preset if that profile lacks it. */
static int load_restored_profile(struct engine *engine)
{
	struct user_choices choices = engine->state.choices;

	if (monitor_files_save_place(engine->monitor_name, &engine->own_files, engine->connector) ||
	    engine_load_profile(engine) || engine_read_input(engine))
		return FAILED;

	choices_use_preset(&choices, engine->profile, choices.preset);

	return state_set_choices(&engine->state, &choices) ?: engine_load(engine, false);
}

/*
 * Replaces the monitor's own profile with @source, and loads it. The engine must be unlocked, and
 * its chips open. Sets @replaced to whether the file was replaced, which it may have been even if
 * this fails.
 *
 * @other_kinds has a bit for each kind of chip that belongs to another monitor. The sections of
 * those chips are left out.
 */
int restore_profile(struct engine *engine, const struct profile_source *source,
		    unsigned int other_kinds, bool *replaced)
{
	int ret;

	engine_wait_for_signal(engine);
	ret = engine_lock(engine, LOCK_WAIT_MS) ?: replace_own_profile(engine, source, other_kinds);
	*replaced = !ret;
	if (!ret)
		ret = load_restored_profile(engine);
	engine_unlock(engine);

	return ret;
}
