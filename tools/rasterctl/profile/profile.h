/* SPDX-License-Identifier: GPL-2.0-only */
/* A profile in memory. Documentation/profiles.rst describes the file. */

#ifndef RASTERCTL_PROFILE_H
#define RASTERCTL_PROFILE_H

#include <stdint.h>

#include "model/selector.h"
#include "model/tables.h"

/* The newest that can be read */
#define PROFILE_VERSION		2
#define PROFILE_MAX_SECTIONS	1024

/* [white] is kept like another chip's section. Its point goes by "kelvin", or by this. */
#define WHITE_XY_KEY	"xy"
#define WHITE		NUM_CHIP_KINDS
enum white_field { WHITE_RED, WHITE_GREEN, WHITE_BLUE, WHITE_POINT, WHITE_NUM_FIELDS };

/* The user's comments above and beside a line, which a save must not lose */
struct comments {
	char *above;
	char *beside;
};

/* @relative is a value such as 50% that only the board can make exact, or NULL. */
struct profile_entry {
	int val;
	char *relative;
	unsigned int line;
	struct comments comments;
};

/* @kind is an enum chip_kind or WHITE. @point is that of [white POINT], and otherwise 0. */
struct section_key {
	unsigned int kind;
	struct profile_selector selector;
	int point;
};

/* @entries follow the table of its kind. */
struct section {
	struct section_key key;
	struct comments comments;
	struct profile_entry entries[MAX_FIELDS];
};

/**
 * struct profile - one file
 * @path: its name, for messages
 * @sections: in canonical order: the base ones, the whites, then by layer
 * @count: how many
 * @version: the comments on that line
 * @trailing_comments: the comments after the last setting
 * @remarks: what the file says that its writer may not have meant; NULL ends them
 */
struct profile {
	char *path;
	struct section **sections;
	unsigned int count;
	struct comments version;
	char *trailing_comments;
	char *remarks[16];
};

const struct control_table *section_table(unsigned int kind);
struct profile *profile_new(const char *path);
void profile_free(struct profile *profile);
struct section *profile_find_section(const struct profile *profile, struct section_key key);
struct section *profile_add_section(struct profile *profile, struct section_key key);
bool profile_remove_section(struct profile *profile, struct section_key key);
void profile_copy_section(struct profile *profile, const struct section *section);
struct profile *profile_copy(const struct profile *profile);
uint32_t section_differences(const struct section *section, const struct profile *other);
const char *section_name(const struct section_key *key, char name[SELECTOR_NAME_SIZE]);
void entry_set(struct profile_entry *entry, int val);
unsigned int profile_layers(const struct profile *profile);
bool profile_has_selector(const struct profile *profile, const struct profile_selector *selector);
int profile_version(const struct profile *profile);
void profile_note_remarks(const struct profile *profile);

#define for_each_section(profile, each)							\
	for (struct section **each##_at = (profile)->sections, *each;			\
	     each##_at < (profile)->sections + (profile)->count && (each = *each##_at);	\
	     each##_at++)

static inline struct section_key chip_section_key(enum chip_kind kind,
						  const struct profile_selector *selector)
{
	return (struct section_key){ kind, *selector };
}

/* The whites are the amplifier's. */
static inline enum chip_kind section_chip(const struct section *section)
{
	return section->key.kind == WHITE ? KA2504 : section->key.kind;
}

static inline struct section_key white_section_key(int point)
{
	return (struct section_key){ WHITE, .point = point };
}

#endif
