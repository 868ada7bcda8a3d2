// SPDX-License-Identifier: GPL-2.0-only
/* Builds the text of a profile from a bus capture, and writes it to a file. */

#include "base/replace.h"
#include "base/report.h"
#include "profile/edit.h"
#include "profile/syntax.h"
#include "settings/import.h"
#include "settings/record.h"

/*
 * Fills the base sections with the last value that the capture wrote to each control. Transient
 * controls are left out, as in a save.
 */
static void add_base_sections(struct profile *profile, const struct replay_result *replayed)
{
	for_each_i2c_chip_kind(kind) {
		struct section_key key = chip_section_key(kind, &base_selector);

		for_each_field(kind, i) {
			int val = value_history_last(&replayed->chips[kind].fields[i]);

			if (val != UNSET && !field_is_transient(&control_tables[kind].fields[i]))
				entry_set(&profile_add_section(profile, key)->entries[i], val);
		}
	}
}

/* Returns the text of a profile with the capture's values. The caller frees it. */
char *import_profile_text(const struct replay_result *replayed)
{
	struct profile *profile = profile_new("-");
	char *text;

	add_base_sections(profile, replayed);
	text = profile_to_text(profile, false);
	profile_free(profile);

	return text;
}

/*
 * Writes @text to the new file @path. Fails if the file exists, since it may hold hours of work or
 * be the capture itself.
 */
int import_write_profile(const char *path, const char *text)
{
	struct locked_file file;
	int ret = file_lock(&file, path, LOCK_WAIT_MS);

	if (!ret && file.bytes)
		ret = fail("%s exists; import replaces no file, so choose another name, or add a signal to it with --mode",
			   path);
	else if (!ret)
		ret = file_replace(&file, text, false);
	file_unlock(&file);

	return ret;
}

/* The arguments of import_add_section(), on their way to add_geometry() */
struct section_import {
	const struct replay_result *replayed;
	const struct profile_selector *selector;
	char **text;
};

/* This is a profile_edit_fn. */
static int add_geometry(struct profile *profile, bool is_new, void *data)
{
	const struct section_import *import = data;
	struct section_key key = chip_section_key(KB2512, import->selector);
	unsigned int replaced = 0, found = 0;
	char name[SELECTOR_NAME_SIZE];

	if (!profile->count)
		add_base_sections(profile, import->replayed);
	if (key.selector.signal.line_hz)
		key = record_signal_key(profile, KB2512, &import->selector->signal);

	for_each_field(KB2512, i) {
		int val = value_history_last(&import->replayed->chips[KB2512].fields[i]);
		struct profile_entry *entry;

		if (val == UNSET || !field_is_geometry(&kb2512_fields[i]))
			continue;

		entry = &profile_add_section(profile, key)->entries[i];
		found++;
		replaced += entry->val != UNSET && entry->val != val;
		entry_set(entry, val);
	}

	if (!found)
		return fail("the capture sets no geometry control, so there is nothing to add");
	if (replaced)
		report_note("this replaces %u of the values that %s had; %s.bak still has them",
			    replaced, selector_name(&key.selector, name), profile->path);
	*import->text = profile_to_text(profile, false);

	return 0;
}

/*
 * Adds the capture's geometry to the profile at @path, as the section for @selector. A new file
 * also gets the capture's base sections. Sets @text to the whole profile, which the caller frees.
 */
int import_add_section(const char *path, const struct replay_result *replayed,
		       const struct profile_selector *selector, char **text)
{
	return profile_edit(path, add_geometry,
			    &(struct section_import){ replayed, selector, text });
}
