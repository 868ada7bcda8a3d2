// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "model/colour.h"
#include "profile/profile.h"

const struct table *section_table(unsigned int kind)
{
	static const struct raster_field white_fields[WHITE_NUM_FIELDS] = {
		[WHITE_RED] = { .name = "red_gain", .max = 255, .def = 128 },
		[WHITE_GREEN] = { .name = "green_gain", .max = 255, .def = 128 },
		[WHITE_BLUE] = { .name = "blue_gain", .max = 255, .def = 128 },
		[WHITE_KELVIN] = { .name = "kelvin", .max = MAX_KELVIN, .def = DEFAULT_KELVIN },
	};
	static const struct table white = { "white", NULL, white_fields, WHITE_NUM_FIELDS };

	return kind == WHITE ? &white : &tables[kind];
}

struct profile *profile_new(const char *path)
{
	struct profile *profile = checked(calloc(1, sizeof(*profile)));

	profile->path = format("%s", path);

	return profile;
}

static void comments_free(struct comments *comments)
{
	free(comments->above);
	free(comments->beside);
}

void profile_free(struct profile *profile)
{
	if (!profile)
		return;

	for (unsigned int i = 0; i < profile->count; i++) {
		for (unsigned int j = 0; j < MAX_FIELDS; j++) {
			comments_free(&profile->sections[i]->entries[j].comments);
			free(profile->sections[i]->entries[j].relative);
		}
		comments_free(&profile->sections[i]->comments);
		free(profile->sections[i]);
	}

	for (size_t i = 0; profile->remarks[i]; i++)
		free(profile->remarks[i]);
	comments_free(&profile->version);
	free(profile->last_words);
	free(profile->sections);
	free(profile->path);
	free(profile);
}

static int key_compare(const struct section_key *a, const struct section_key *b)
{
	return mode_compare(&a->mode, &b->mode) ?: (int)(a->kind - b->kind) ?:
	       a->kelvin - b->kelvin;
}

struct section *profile_find(const struct profile *profile, struct section_key key)
{
	for (unsigned int i = 0; i < profile->count; i++) {
		if (!key_compare(&profile->sections[i]->key, &key))
			return profile->sections[i];
	}

	return NULL;
}

/* Finds the section, or adds an empty one. */
struct section *profile_add(struct profile *profile, struct section_key key)
{
	struct section *section = profile_find(profile, key);
	unsigned int at = profile->count;

	if (section)
		return section;

	section = checked(calloc(1, sizeof(*section)));
	section->key = key;
	for (unsigned int i = 0; i < MAX_FIELDS; i++)
		section->entries[i].val = UNSET;

	profile->sections = checked(reallocarray(profile->sections, ++profile->count,
						 sizeof(*profile->sections)));
	for (; at && key_compare(&profile->sections[at - 1]->key, &key) > 0; at--)
		profile->sections[at] = profile->sections[at - 1];
	profile->sections[at] = section;

	return section;
}

/* To a code, or UNSET */
void entry_set(struct entry *entry, int val)
{
	free(entry->relative);
	entry->relative = NULL;
	entry->val = val;
}

bool profile_has_modes(const struct profile *profile)
{
	return profile->count && profile->sections[profile->count - 1]->key.mode.width;
}

/* The oldest that can hold it */
int profile_version(const struct profile *profile)
{
	for (unsigned int i = 0; i < profile->count; i++) {
		if (profile->sections[i]->key.kelvin)
			return 2;
	}

	return 1;
}

void profile_note_remarks(const struct profile *profile)
{
	for (size_t i = 0; profile->remarks[i]; i++)
		note("%s", profile->remarks[i]);
}
