/* SPDX-License-Identifier: GPL-2.0-only */
/* A profile in memory. Documentation/profiles.rst describes the file. */

#ifndef RASTERCTL_PROFILE_H
#define RASTERCTL_PROFILE_H

#include <stdio.h>

#include "mode.h"
#include "tables.h"

#define PROFILE_VERSION		1
#define PROFILE_MAX_SECTIONS	1024

#define MIN_KELVIN		4000
#define MAX_KELVIN		25000

/* [white] is kept like a fourth chip's section. */
#define WHITE			NUM_KINDS
enum white_field { WHITE_RED, WHITE_GREEN, WHITE_BLUE, WHITE_KELVIN, WHITE_NUM_FIELDS };

/* The user's comments above and beside a line, which a save must not lose */
struct comments {
	char *above;
	char *beside;
};

struct entry {
	int val;
	unsigned int line;
	struct comments comments;
};

/* @kind is an enum kind or WHITE; @entries follow its table. */
struct section {
	unsigned int kind;
	struct mode mode;
	struct comments comments;
	struct entry entries[MAX_FIELDS];
};

/* @sections are in canonical order: the base ones, [white], then by mode. */
struct profile {
	char *path;
	struct section **sections;
	unsigned int count;
	struct comments version;
	char *last_words;
};

extern const struct mode base_mode;

/* profile.c */
const struct table *section_table(unsigned int kind);
struct profile *profile_new(const char *path);
void profile_free(struct profile *profile);
struct section *profile_find(const struct profile *profile, unsigned int kind,
			     const struct mode *mode);
struct section *profile_add(struct profile *profile, unsigned int kind, const struct mode *mode);
struct entry profile_lookup(const struct profile *profile, enum kind kind, unsigned int field,
			    const struct mode *mode);
void profile_record(struct profile *profile, enum kind kind, const int *val,
		    const struct mode *mode, bool for_mode);

/* profile-parse.c: NULL after fail() */
struct profile *profile_parse(const char *path, char *text);
struct profile *profile_read(const char *path);

/* profile-print.c */
void profile_print(const struct profile *profile, FILE *file, bool comments);

#endif
