// SPDX-License-Identifier: GPL-2.0-only

#include "base/replace.h"
#include "base/report.h"
#include "profile/syntax.h"
#include "settings/import.h"

/* What a save would have stored, of the controls that were written. To be freed. */
char *import_profile_text(const struct replay_result *replayed)
{
	struct profile *profile = profile_new("-");
	char *text;

	for_each_i2c_chip_kind(kind) {
		struct section_key key = chip_section_key(kind, &base_selector);

		for_each_field(kind, i) {
			int val = value_history_last(&replayed->chips[kind].fields[i]);

			if (val != UNSET && !field_is_transient(&tables[kind].fields[i]))
				entry_set(&profile_add_section(profile, key)->entries[i], val);
		}
	}

	text = profile_to_text(profile, false);
	profile_free(profile);

	return text;
}

/* A file that is there may hold hours of work, or be the capture itself. */
int import_write_profile(const char *path, const char *text)
{
	struct locked_file file;
	int ret = file_lock(&file, path, LOCK_WAIT_MS);

	if (!ret)
		ret = file.bytes ? fail("%s exists; import replaces no file", path) :
				   file_replace(&file, text, false);
	file_unlock(&file);

	return ret;
}
