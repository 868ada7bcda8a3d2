// SPDX-License-Identifier: GPL-2.0-only
/* Reads a copy of a profile, and installs it as the monitor's own. */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "profile/syntax.h"
#include "settings/restore.h"

/* Fills in @source, which takes ownership of @text. @text is NULL if reading it has failed. */
static int parse_source(struct profile_source *source, const char *path, char *text)
{
	char *copy;

	*source = (struct profile_source){ text };
	if (!text)
		return FAILED;

	/* The parser modifies its input. */
	copy = xasprintf("%s", text);
	source->profile = profile_parse(path, copy);
	free(copy);

	return source->profile ? 0 : FAILED;
}

int profile_source_read(struct profile_source *source, const char *path)
{
	return parse_source(source, path, text_read(path, "a profile"));
}

/* Reads the monitor's profile as it was before the last save or restore. */
int profile_source_read_backup(struct profile_source *source, const struct monitor_context *context)
{
	char *path, *text;
	int ret = file_read_backup(context->own_files.profile, &path, &text);

	*source = (struct profile_source){ };
	if (text)
		ret = parse_source(source, path, text);
	free(path);

	return ret;
}

int profile_source_read_factory(struct profile_source *source,
				const struct monitor_context *context)
{
	*source = (struct profile_source){ };
	if (access(context->own_files.factory, F_OK) && errno == ENOENT)
		return 0;

	return profile_source_read(source, context->own_files.factory);
}

void profile_source_free(struct profile_source *source)
{
	free(source->text);
	profile_free(source->profile);
}

/*
 * Checks @source against the chips, and writes it over the monitor's own profile, which becomes the
 * backup. Leaves out the sections of the chips in @other_kinds.
 */
static int replace_own_profile(struct monitor_context *context, const struct profile_source *source,
			       unsigned int other_kinds)
{
	struct profile *profile = profile_copy(source->profile);
	struct chip_snapshots chips;
	char *text = NULL;
	int ret;

	for (unsigned int i = profile->count; i--;) {
		if (other_kinds & 1U << section_chip(profile->sections[i]))
			profile_remove_section(profile, profile->sections[i]->key);
	}
	if (profile->count < source->profile->count)
		text = profile_to_text(profile, true);

	chips_snapshot(&context->chips, &chips);
	ret = layers_check_profile(profile, &chips);
	if (!ret)
		ret = file_write(context->own_files.profile, text ?: source->text, true);
	free(text);
	if (ret) {
		profile_free(profile);
		return ret;
	}

	profile_free(context->profile);
	context->profile = profile;

	return 0;
}

/* Writes the restored profile to the chips. Deselects the preset if that profile lacks it. */
static int load_restored_profile(struct monitor_context *context, struct plan *plan)
{
	struct user_choices choices = context->state.choices;
	int ret;

	choices_use_preset(&choices, context->profile, choices.preset);

	ret = context_read_input(context);
	if (ret)
		return ret;

	return context_commit(context, &(struct change){ CHANGE_LOAD, &choices }, plan);
}

/*
 * Replaces the monitor's own profile with @source, and loads it. The context must be unlocked, and
 * its chips open. Sets @replaced to whether the file was replaced, which it may have been even if
 * this fails.
 *
 * @other_kinds has a bit for each kind of chip that belongs to another monitor. The sections of
 * those chips are left out.
 */
int restore_profile(struct monitor_context *context, const struct profile_source *source,
		    unsigned int other_kinds, bool *replaced, struct plan *plan)
{
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	ret = replace_own_profile(context, source, other_kinds);
	*replaced = !ret;
	if (ret)
		goto unlock;

	ret = monitor_files_save_place(context->monitor_name, &context->own_files,
				       context->connector);
	if (ret)
		goto unlock;

	ret = load_restored_profile(context, plan);
unlock:
	context_unlock(context);

	return ret;
}
