// SPDX-License-Identifier: GPL-2.0-only
/* Creates, copies and frees profiles, and keeps their sections sorted. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "model/colour.h"
#include "profile/profile.h"

/* Returns the table of fields for a section's @kind, which is an enum chip_kind or WHITE. */
const struct control_table *section_table(unsigned int kind)
{
	static const struct raster_field white_fields[WHITE_NUM_FIELDS] = {
		[WHITE_RED] = { .name = "red_gain", .max = 255, .def = 128 },
		[WHITE_GREEN] = { .name = "green_gain", .max = 255, .def = 128 },
		[WHITE_BLUE] = { .name = "blue_gain", .max = 255, .def = 128 },
		[WHITE_POINT] = { .name = "kelvin", .max = MAX_KELVIN, .def = DEFAULT_KELVIN },
	};
	static const struct control_table white = { "white", NULL, white_fields, WHITE_NUM_FIELDS };

	return kind == WHITE ? &white : &control_tables[kind];
}

struct profile *profile_new(const char *path)
{
	struct profile *profile = check_alloc(calloc(1, sizeof(*profile)));

	profile->path = xasprintf("%s", path);

	return profile;
}

static void comments_free(struct comments *comments)
{
	free(comments->above);
	free(comments->beside);
}

static void section_free(struct section *section)
{
	for (unsigned int i = 0; i < MAX_FIELDS; i++) {
		comments_free(&section->entries[i].comments);
		free(section->entries[i].relative);
	}
	comments_free(&section->comments);
	free(section);
}

void profile_free(struct profile *profile)
{
	if (!profile)
		return;

	for (unsigned int i = 0; i < profile->count; i++)
		section_free(profile->sections[i]);
	for (size_t i = 0; profile->remarks[i]; i++)
		free(profile->remarks[i]);
	comments_free(&profile->version);
	free(profile->trailing_comments);
	free(profile->sections);
	free(profile->path);
	free(profile);
}

static int key_compare(const struct section_key *a, const struct section_key *b)
{
	int order = selector_compare(&a->selector, &b->selector);

	if (order)
		return order;
	if (a->kind != b->kind)
		return (int)(a->kind - b->kind);

	return a->white_point - b->white_point;
}

static int compare_with_section(const void *key, const void *element)
{
	struct section * const *section = element;

	return key_compare(key, &(*section)->key);
}

struct section *profile_find_section(const struct profile *profile, struct section_key key)
{
	struct section **found;

	if (!profile->count)
		return NULL;

	found = bsearch(&key, profile->sections, profile->count, sizeof(*profile->sections),
			compare_with_section);

	return found ? *found : NULL;
}

/* Returns the section with @key, after adding an empty one if there is none. */
struct section *profile_add_section(struct profile *profile, struct section_key key)
{
	struct section *section = profile_find_section(profile, key);
	unsigned int at = profile->count;

	if (section)
		return section;

	section = check_alloc(calloc(1, sizeof(*section)));
	section->key = key;
	for (unsigned int i = 0; i < MAX_FIELDS; i++)
		section->entries[i].val = UNSET;

	profile->sections = check_alloc(reallocarray(profile->sections, ++profile->count,
						     sizeof(*profile->sections)));
	for (; at && key_compare(&profile->sections[at - 1]->key, &key) > 0; at--)
		profile->sections[at] = profile->sections[at - 1];
	profile->sections[at] = section;

	return section;
}

/* Removes the section with @key, and its comments. Returns whether there was one. */
bool profile_remove_section(struct profile *profile, struct section_key key)
{
	for (unsigned int i = 0; i < profile->count; i++) {
		if (key_compare(&profile->sections[i]->key, &key))
			continue;

		section_free(profile->sections[i]);
		memmove(&profile->sections[i], &profile->sections[i + 1],
			(--profile->count - i) * sizeof(*profile->sections));
		return true;
	}

	return false;
}

static char *copy_text(const char *text)
{
	return text ? xasprintf("%s", text) : NULL;
}

static struct comments copy_comments(const struct comments *comments)
{
	return (struct comments){ copy_text(comments->above), copy_text(comments->beside) };
}

/* Copies @section and its comments into @profile, replacing any section with the same key. */
void profile_copy_section(struct profile *profile, const struct section *section)
{
	struct section *copy;

	if (profile_find_section(profile, section->key))
		profile_remove_section(profile, section->key);
	copy = profile_add_section(profile, section->key);
	copy->comments = copy_comments(&section->comments);

	for (unsigned int i = 0; i < MAX_FIELDS; i++) {
		const struct profile_entry *entry = &section->entries[i];

		copy->entries[i] = (struct profile_entry){
			entry->val, copy_text(entry->relative), entry->line,
			copy_comments(&entry->comments),
		};
	}
}

/* Returns a copy of @profile without its remarks. The caller frees it with profile_free(). */
struct profile *profile_copy(const struct profile *profile)
{
	struct profile *copy = profile_new(profile->path);

	for_each_section(profile, section)
		profile_copy_section(copy, section);
	copy->version = copy_comments(&profile->version);
	copy->trailing_comments = copy_text(profile->trailing_comments);

	return copy;
}

/*
 * Returns a bit mask of the fields in which @section differs from the section with the same key in
 * @other. If @other has no such section, that is every field that @section sets.
 */
uint32_t section_differences(const struct section *section, const struct profile *other)
{
	const struct section *counterpart = profile_find_section(other, section->key);
	uint32_t fields = 0;

	for (unsigned int i = 0; i < MAX_FIELDS; i++) {
		if (section->entries[i].val != (counterpart ? counterpart->entries[i].val : UNSET))
			fields |= 1U << i;
	}

	return fields;
}

/* Returns a section's name without its chip: "base", "640x480@60", "preset a" or "white 9300". */
const char *section_name(const struct section_key *key, char name[SELECTOR_NAME_SIZE])
{
	char point[WHITE_POINT_TEXT_SIZE];

	if (key->kind != WHITE)
		return selector_name(&key->selector, name) ?: "base";
	if (!key->white_point)
		return "white";

	snprintf(name, SELECTOR_NAME_SIZE, "white %s", white_point_text(key->white_point, point));

	return name;
}

/* Sets @entry to the code @val, or to UNSET, and drops any relative value that it had. */
void entry_set(struct profile_entry *entry, int val)
{
	free(entry->relative);
	entry->relative = NULL;
	entry->val = val;
}

/* Returns a LAYER_BIT() mask of the layers in which @profile has a section. */
unsigned int profile_layers(const struct profile *profile)
{
	unsigned int layers = 0;

	for (unsigned int i = 0; i < profile->count; i++)
		layers |= LAYER_BIT(selector_layer(&profile->sections[i]->key.selector));

	return layers;
}

/* Returns whether @profile has a section with @selector for any chip. */
bool profile_has_selector(const struct profile *profile, const struct profile_selector *selector)
{
	for_each_chip_kind(kind) {
		if (profile_find_section(profile, chip_section_key(kind, selector)))
			return true;
	}

	return false;
}

/* Returns a LAYER_BIT() mask of the layers in which any section of @profile sets a control. */
unsigned int profile_control_layers(const struct profile *profile, enum chip_kind kind,
				    unsigned int field)
{
	unsigned int layers = 0;

	for_each_section(profile, section) {
		if (section->key.kind == kind && section->entries[field].val != UNSET)
			layers |= LAYER_BIT(selector_layer(&section->key.selector));
	}

	return layers;
}

/* Shows the user the warnings that parsing @profile produced. */
void profile_note_remarks(const struct profile *profile)
{
	for (size_t i = 0; profile->remarks[i]; i++)
		report_note("%s", profile->remarks[i]);
}
