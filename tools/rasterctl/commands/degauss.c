// SPDX-License-Identifier: GPL-2.0-only
/* degauss */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "commands/commands.h"

int cmd_degauss(const struct options *options, struct chips *chips)
{
	struct chip *chassis;
	char wait[16];
	int ret;

	ret = chips_select(chips, options->devices) ?: chips_one(chips, CHASSIS, &chassis);
	if (ret)
		return ret;
	if (!chassis || !read_line(wait, sizeof(wait), "%s/degauss_wait_ms", chassis->dir))
		return fail("this board does not wire a degauss coil");

	if (!write_line(chassis->dir, "degauss", "1")) {
		if (errno == EBUSY)
			return fail("the degauss coil has to cool: try again in %ld s",
				    atol(wait) / 1000 + 1);
		return fail("%s: cannot degauss: %s", chassis->name, strerror(errno));
	}

	say("Degaussing\n");
	report_set("chip", json_string(chassis->name));

	return 0;
}
