// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "profile/syntax.h"
#include "settings/restore.h"

/* Takes @text, which is NULL after fail(). */
static int source_parse(struct profile_source *source, const char *path, char *text)
{
	char *copy = text ? xasprintf("%s", text) : NULL;

	*source = (struct profile_source){ text, copy ? profile_parse(path, copy) : NULL };
	free(copy);

	return source->profile ? 0 : FAILED;
}

int profile_source_read(struct profile_source *source, const char *path)
{
	return source_parse(source, path, text_read(path, "a profile"));
}

/* The version before the last save or restore */
int profile_source_read_backup(struct profile_source *source, const struct monitor_context *context)
{
	char *path, *text;
	int ret = file_read_backup(context->own_files.profile, &path, &text);

	*source = (struct profile_source){ };
	if (text)
		ret = source_parse(source, path, text);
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

static int replace_own(struct monitor_context *context, const struct profile_source *source,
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
	ret = layers_check_profile(profile, &chips) ?:
	      file_write(context->own_files.profile, text ?: source->text, true);
	free(text);

	profile_free(ret ? profile : context->profile);
	if (!ret)
		context->profile = profile;

	return ret;
}

static int load_own(struct monitor_context *context, struct plan *plan)
{
	struct user_choices choices = context->state.choices;

	choices_use_preset(&choices, context->profile, choices.preset);

	return context_read_input(context) ?:
	       context_commit(context, &(struct change){ CHANGE_LOAD, &choices }, plan);
}

/*
 * Replaces the profile of an unlocked context with open chips, which sets @replaced, and loads
 * it. The sections of the chips in the mask @other_kinds are another monitor's, and left out.
 */
int restore_profile(struct monitor_context *context, const struct profile_source *source,
		    unsigned int other_kinds, bool *replaced, struct plan *plan)
{
	int ret;

	context_lock(context, LOCK_WAIT_MS);
	ret = replace_own(context, source, other_kinds);
	*replaced = !ret;
	ret = ret ?: monitor_files_bind(context->monitor_name, &context->own_files,
					context->connector) ?: load_own(context, plan);
	context_unlock(context);

	return ret;
}
