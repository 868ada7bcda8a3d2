// SPDX-License-Identifier: GPL-2.0-only
/* The doctor command's checks that saved settings will load, and that new ones can be saved. */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/privileges.h"
#include "base/report.h"
#include "base/shell.h"
#include "commands/doctor.h"
#include "commands/profile-action.h"
#include "monitor/system.h"
#include "settings/service-values.h"
#include "ui/findings.h"

#define GROUP_CURE	"sudo adduser $USER video, then log in again"

static void check_service_values(const struct engine *engine)
{
	const struct layers layers = engine_layers(engine);
	char *remedy, *cause = service_values_mismatch(&layers, &engine->chips, &remedy);

	if (cause)
		report_warning("service-values", cause, remedy);
	free(remedy);
}

void doctor_check_profile(struct engine *engine)
{
	const struct profile *profile;

	if (engine_load_profile(engine)) {
		/* Quote the path, since any member of the group video may have chosen its name. */
		char *path = shell_quote(engine->own_files.profile);

		report_problem("bad-profile", xasprintf("%s", last_failure()),
			       "correct it, and test it with: rasterctl check %s ; or go back to %s.bak with: rasterctl --device %s restore",
			       path, path, engine->monitor_name);
		free(path);
		return;
	}

	profile = engine->profile;
	if (!profile)
		return;

	for (size_t i = 0; profile->remarks[i]; i++)
		report_warning("doubtful-profile", xasprintf("%s", profile->remarks[i]),
			       "correct that line of the profile");
	if (!readable_without_root(profile->path))
		report_warning("private-profile",
			       xasprintf("%s will not load at boot, which happens without root",
					 profile->path),
			       "give the group video permission to read it, and to enter every directory above it");
	if (profile_layers(profile) & (LAYER_BIT(LAYER_MODE) | LAYER_BIT(LAYER_SIGNAL)) &&
	    engine->chips.list->fd >= 0 && !chip_is_watched(engine->chips.list))
		report_warning("no-watch", xasprintf("%s: " WATCH_IS_MISSING, engine->monitor_name),
			       "sudo systemctl enable --now rasterctl-watch");
	check_service_values(engine);
}

void doctor_check_storage(void)
{
	enum storage_kind storage = storage_kind_of(PROFILE_DIR);

	if (storage == STORAGE_READ_ONLY)
		report_warning("read-only",
			       xasprintf("nothing can be saved: " PROFILE_DIR " is read-only"),
			       "remount it for writing while you adjust, or mount a writable partition there");
	else if (storage == STORAGE_OVERLAY)
		report_warning("forgets-saves",
			       xasprintf("saves are lost at reboot: %s is on an overlay file system",
					 PROFILE_DIR),
			       "turn the overlay file system off while you adjust, on a Raspberry Pi with raspi-config; or mount a writable partition there");
	else if (storage == STORAGE_IN_MEMORY)
		report_warning("forgets-saves",
			       xasprintf("saves are lost at reboot: %s is in memory", PROFILE_DIR),
			       "mount a writable partition there");

	if (access(PROFILE_DIR, W_OK) && errno == EACCES)
		report_problem("no-permission", xasprintf("cannot save in " PROFILE_DIR),
			       GROUP_CURE);
	else if (access(STATE_DIR, W_OK) && errno == EACCES)
		report_problem("no-permission",
			       xasprintf("cannot keep a preset or a white point in " STATE_DIR),
			       GROUP_CURE);
}
