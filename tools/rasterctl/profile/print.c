// SPDX-License-Identifier: GPL-2.0-only
/* Prints a profile as its canonical text. */

#include <stdio.h>

#include "base/alloc.h"
#include "model/colour.h"
#include "profile/syntax.h"

static const struct comments no_comments;

static void print_comment_lines(FILE *file, const struct comments *comments)
{
	fputs(comments->above ?: "", file);
}

/* Ends a line, with the comment that stood beside it. */
static void end_line(FILE *file, const struct comments *comments)
{
	fprintf(file, "%s%s\n", comments->beside ? "  " : "", comments->beside ?: "");
}

static void print_entry(FILE *file, const struct raster_field *field,
			const struct profile_entry *entry, const struct comments *comments)
{
	char point[WHITE_POINT_TEXT_SIZE];
	int val = entry->val;

	print_comment_lines(file, comments);

	/* The setting is gone, but its comments are kept. */
	if (val == UNSET) {
		if (comments->beside)
			fprintf(file, "%s\n", comments->beside);
		return;
	}

	if (entry->relative)
		fprintf(file, "%s = %s", field->name, entry->relative);
	else if (white_point_is_xy(val))
		fprintf(file, WHITE_XY_KEY " = %s", white_point_text(val, point));
	else if (field->menu)
		fprintf(file, "%s = %s", field->name, field->menu[val]);
	else
		fprintf(file, "%s = %d", field->name, val);
	end_line(file, comments);
}

static void print_section(const struct section *section, FILE *file, bool comments)
{
	const struct comments *header = comments ? &section->comments : &no_comments;
	const struct control_table *table = section_table(section->key.kind);

	fputc('\n', file);
	print_comment_lines(file, header);
	section_header_print(file, &section->key);
	end_line(file, header);

	for (unsigned int i = 0; i < table->count; i++)
		print_entry(file, &table->fields[i], &section->entries[i],
			    comments ? &section->entries[i].comments : &no_comments);
}

char *profile_to_text(const struct profile *profile, bool comments)
{
	const struct comments *version = comments ? &profile->version : &no_comments;
	size_t size;
	char *text;
	FILE *file = check_alloc(open_memstream(&text, &size));

	print_comment_lines(file, version);
	fprintf(file, "version = %d", PROFILE_VERSION);
	end_line(file, version);

	for (unsigned int i = 0; i < profile->count; i++)
		print_section(profile->sections[i], file, comments);

	if (comments && profile->trailing_comments)
		fprintf(file, "\n%s", profile->trailing_comments);

	return check_alloc(fclose(file) ? NULL : text);
}
