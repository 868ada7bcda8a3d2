// SPDX-License-Identifier: GPL-2.0-only
/* From a profile to its canonical text. */

#include "profile.h"

static const struct comments no_comments;

static void print_above(FILE *file, const struct comments *comments)
{
	fputs(comments->above ?: "", file);
}

static void end_line(FILE *file, const struct comments *comments)
{
	fprintf(file, "%s%s\n", comments->beside ? "  " : "", comments->beside ?: "");
}

static void print_entry(FILE *file, const struct raster_field *field, int val,
			const struct comments *comments)
{
	print_above(file, comments);

	if (val == UNSET) {
		if (comments->beside)
			fprintf(file, "%s\n", comments->beside);
		return;
	}

	if (field->menu)
		fprintf(file, "%s = %s", field->name, field->menu[val]);
	else
		fprintf(file, "%s = %d", field->name, val);
	end_line(file, comments);
}

static void print_section(const struct section *section, FILE *file, bool comments)
{
	const struct comments *header = comments ? &section->comments : &no_comments;
	const struct table *table = section_table(section->kind);
	char buf[MODE_NAME_SIZE];
	const char *mode = mode_name(&section->mode, buf);

	fputc('\n', file);
	print_above(file, header);
	fprintf(file, "[%s%s%s]", table->name, mode ? " " : "", mode ?: "");
	end_line(file, header);

	for (unsigned int i = 0; i < table->count; i++)
		print_entry(file, &table->fields[i], section->entries[i].val,
			    comments ? &section->entries[i].comments : &no_comments);
}

void profile_print(const struct profile *profile, FILE *file, bool comments)
{
	const struct comments *version = comments ? &profile->version : &no_comments;

	print_above(file, version);
	fprintf(file, "version = %d", PROFILE_VERSION);
	end_line(file, version);

	for (unsigned int i = 0; i < profile->count; i++)
		print_section(profile->sections[i], file, comments);

	if (comments && profile->last_words)
		fprintf(file, "\n%s", profile->last_words);
}
