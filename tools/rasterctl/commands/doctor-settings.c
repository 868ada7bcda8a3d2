// SPDX-License-Identifier: GPL-2.0-only
/* Whether the saved settings will come back, and whether new ones can be saved. */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/privileges.h"
#include "base/report.h"
#include "base/shell.h"
#include "commands/doctor.h"
#include "monitor/system.h"
#include "settings/service-values.h"
#include "ui/findings.h"

#define GROUP_CURE	"sudo adduser $USER video, then log in again"

static void check_service_values(const struct context *context)
{
	const struct layers layers = context_layers(context);
	char *cure, *cause = service_values_mismatch(&layers, &context->chips, &cure);

	if (cause)
		warning("service-values", cause, cure);
	free(cure);
}

void check_profile(struct context *context)
{
	const struct profile *profile;

	if (context_check_profile(context)) {
		/* Any member of the group may have chosen its name. */
		char *path = shell_quote(context->own.profile);

		problem("bad-profile", format("%s", last_failure()),
			"correct it, and test it with: rasterctl check %s ; or go back to %s.bak with: rasterctl --device %s restore",
			path, path, context->monitor);
		free(path);
		return;
	}

	profile = context->profile;
	if (!profile)
		return;

	for (size_t i = 0; profile->remarks[i]; i++)
		warning("doubtful-profile", format("%s", profile->remarks[i]), "edit that line");
	if (!readable_without_root(profile->path))
		warning("private-profile",
			format("%s will not load at boot, which happens without root",
			       profile->path),
			"let the group video read it, and enter every directory on the way to it");
	check_service_values(context);
}

void check_storage(void)
{
	enum storage storage = storage_of(PROFILE_DIR);

	if (storage == STORAGE_READ_ONLY)
		warning("read-only", format("nothing can be saved: " PROFILE_DIR " is read-only"),
			"remount it for writing while you adjust, or mount a writable partition there");
	else if (storage == STORAGE_OVERLAY)
		warning("forgets-saves",
			format("saves are lost at reboot: %s is on an overlay file system",
			       PROFILE_DIR),
			"turn that off while you adjust, on a Raspberry Pi with raspi-config; or mount a writable partition there");
	else if (storage == STORAGE_IN_MEMORY)
		warning("forgets-saves",
			format("saves are lost at reboot: %s is in memory", PROFILE_DIR),
			"mount a writable partition there");

	if (access(PROFILE_DIR, W_OK) && errno == EACCES)
		problem("no-permission", format("cannot save in " PROFILE_DIR), GROUP_CURE);
	else if (access(STATE_DIR, W_OK) && errno == EACCES)
		problem("no-permission", format("cannot keep a preset or a white in " STATE_DIR),
			GROUP_CURE);
}
