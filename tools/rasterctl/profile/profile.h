/* SPDX-License-Identifier: GPL-2.0-only */
/* A profile in memory. Documentation/profiles.rst describes the file. */

#ifndef RASTERCTL_PROFILE_H
#define RASTERCTL_PROFILE_H

#include <stdint.h>

#include "model/selector.h"
#include "model/tables.h"

/* The version of the file format that this program writes. It reads the older ones too. */
#define PROFILE_VERSION		2
#define PROFILE_MAX_SECTIONS	1024

/*
 * A [white] section is stored like a chip's, with WHITE as its kind. Its white point has the key
 * "kelvin" if it is a colour temperature, or WHITE_XY_KEY if it is a chromaticity.
 */
#define WHITE_XY_KEY	"xy"
#define WHITE		NUM_CHIP_KINDS
enum white_field { WHITE_RED, WHITE_GREEN, WHITE_BLUE, WHITE_POINT, WHITE_NUM_FIELDS };

/* The user's comments above and beside a line, which a save must not lose */
struct comments {
	char *above;
	char *beside;
};

/**
 * struct profile_entry - one setting in a section
 * @val: the code, or UNSET
 * @relative: the text of a value such as "50%" whose code depends on the board; or NULL
 * @line: the setting's line number in the file
 * @comments: the user's comments on that line
 */
struct profile_entry {
	int val;
	char *relative;
	unsigned int line;
	struct comments comments;
};

/**
 * struct section_key - what a section's header says
 * @kind: an enum chip_kind, or WHITE
 * @selector: the mode, signal or preset to which the section applies
 * @white_point: the point of a [white POINT] section; 0 for any other
 */
struct section_key {
	unsigned int kind;
	struct profile_selector selector;
	int white_point;
};

/* @entries is indexed like the fields of section_table(key.kind). */
struct section {
	struct section_key key;
	struct comments comments;
	struct profile_entry entries[MAX_FIELDS];
};

/**
 * struct profile - the contents of one profile file
 * @path: the file's name, for messages
 * @sections: sorted: the base sections, the white points, and then the others by layer
 * @count: the number of @sections
 * @version: the comments on the version line
 * @trailing_comments: the comments after the last setting
 * @remarks: warnings about lines that may not mean what the user intended; ends with NULL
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
unsigned int profile_control_layers(const struct profile *profile, enum chip_kind kind,
				    unsigned int field);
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

/* Returns the chip that @section's values are for. White point sections hold the KA2504's gains. */
static inline enum chip_kind section_chip(const struct section *section)
{
	return section->key.kind == WHITE ? KA2504 : section->key.kind;
}

static inline struct section_key white_section_key(int point)
{
	return (struct section_key){ WHITE, .white_point = point };
}

#endif
