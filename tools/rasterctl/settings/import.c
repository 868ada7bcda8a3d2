// SPDX-License-Identifier: GPL-2.0-only
/* Builds the text of a profile from a bus capture, and writes it to a new file. */

#include "base/replace.h"
#include "base/report.h"
#include "profile/syntax.h"
#include "settings/import.h"

/*
 * Returns the text of a profile with the last value that the capture wrote to each control.
 * Transient controls are left out, as in a save. The caller frees the text.
 */
char *import_profile_text(const struct replay_result *replayed)
{
	struct profile *profile = profile_new("-");
	char *text;

	for_each_i2c_chip_kind(kind) {
		struct section_key key = chip_section_key(kind, &base_selector);

		for_each_field(kind, i) {
			int val = value_history_last(&replayed->chips[kind].fields[i]);

			if (val != UNSET && !field_is_transient(&control_tables[kind].fields[i]))
				entry_set(&profile_add_section(profile, key)->entries[i], val);
		}
	}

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
		ret = fail("%s exists; import replaces no file, so choose another name", path);
	else if (!ret)
		ret = file_replace(&file, text, false);
	file_unlock(&file);

	return ret;
}
