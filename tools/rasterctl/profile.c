// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "profile.h"
#include "util.h"

const struct mode base_mode;

const struct table *section_table(unsigned int kind)
{
	static const struct raster_field white_fields[WHITE_NUM_FIELDS] = {
		[WHITE_RED] = { .name = "red_gain", .max = 255 },
		[WHITE_GREEN] = { .name = "green_gain", .max = 255 },
		[WHITE_BLUE] = { .name = "blue_gain", .max = 255 },
		[WHITE_KELVIN] = { .name = "kelvin", .max = MAX_KELVIN },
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
		for (unsigned int j = 0; j < MAX_FIELDS; j++)
			comments_free(&profile->sections[i]->entries[j].comments);
		comments_free(&profile->sections[i]->comments);
		free(profile->sections[i]);
	}

	comments_free(&profile->version);
	free(profile->last_words);
	free(profile->sections);
	free(profile->path);
	free(profile);
}

static int section_compare(const struct section *section, unsigned int kind,
			   const struct mode *mode)
{
	return mode_compare(&section->mode, mode) ?: (int)(section->kind - kind);
}

struct section *profile_find(const struct profile *profile, unsigned int kind,
			     const struct mode *mode)
{
	for (unsigned int i = 0; i < profile->count; i++) {
		if (!section_compare(profile->sections[i], kind, mode))
			return profile->sections[i];
	}

	return NULL;
}

/* Finds the section, or adds an empty one. */
struct section *profile_add(struct profile *profile, unsigned int kind, const struct mode *mode)
{
	struct section *section = profile_find(profile, kind, mode);
	unsigned int at = profile->count;

	if (section)
		return section;

	section = checked(calloc(1, sizeof(*section)));
	section->kind = kind;
	section->mode = *mode;
	for (unsigned int i = 0; i < MAX_FIELDS; i++)
		section->entries[i].val = UNSET;

	profile->sections = checked(reallocarray(profile->sections, ++profile->count,
						 sizeof(*profile->sections)));
	for (; at && section_compare(profile->sections[at - 1], kind, mode) > 0; at--)
		profile->sections[at] = profile->sections[at - 1];
	profile->sections[at] = section;

	return section;
}

/*
 * What the profile says of a control in a mode. One that only other modes set
 * gets its default, or it would keep the value of whichever mode came before.
 */
struct entry profile_lookup(const struct profile *profile, enum kind kind, unsigned int field,
			    const struct mode *mode)
{
	const struct raster_field *info = &tables[kind].fields[field];
	struct entry found = { .val = UNSET };

	for (unsigned int i = 0; i < profile->count; i++) {
		const struct section *section = profile->sections[i];

		if (section->kind != kind || section->entries[field].val == UNSET)
			continue;

		if (!section->mode.width || !mode_compare(&section->mode, mode))
			found = section->entries[field];
		else if (found.val == UNSET && info->kind != RASTER_SERVICE)
			found.val = info->def;
	}

	return found;
}

/*
 * Records a chip's present values, taken in @mode. With @for_mode they become
 * that mode's differences from the base. Without, they become the base, but for
 * those that the mode already overrides, which other modes must not inherit.
 */
void profile_record(struct profile *profile, enum kind kind, const int *val,
		    const struct mode *mode, bool for_mode)
{
	struct section *base = profile_add(profile, kind, &base_mode);

	for_each_field(kind, i) {
		const struct raster_field *field = &tables[kind].fields[i];
		struct section *own = mode->width ? profile_find(profile, kind, mode) : NULL;
		bool overridden = own && own->entries[i].val != UNSET;
		struct entry *entry = &base->entries[i];

		if (val[i] == UNSET)
			continue;

		if (field_is_passing(field)) {
			entry->val = UNSET;
			if (own)
				own->entries[i].val = UNSET;
		} else if (!for_mode) {
			(overridden ? &own->entries[i] : entry)->val = val[i];
		} else if (field->kind != RASTER_SERVICE) {
			if (entry->val == UNSET)
				entry->val = profile_lookup(profile, kind, i, &base_mode).val;
			if (entry->val == UNSET)
				entry->val = val[i];

			if (val[i] != entry->val)
				profile_add(profile, kind, mode)->entries[i].val = val[i];
			else if (own)
				own->entries[i].val = UNSET;
		}
	}
}
