// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>

#include "base/sysfs.h"
#include "monitor/ladder.h"

static double read_channel(const char *iio, unsigned int channel, const char *what)
{
	char text[32];

	return read_line(text, sizeof(text), "%s/out_voltage%u_%s", iio, channel, what) ?
	       strtod(text, NULL) : NAN;
}

/* The nominal one for a chip without an IIO device, or for NULL */
struct ladder ladder_of(const struct chip *chip)
{
	struct ladder ladder = nominal_ladder();
	char *iio = chip ? find_path("%s/iio:device*", chip->dir) : NULL;
	double step = iio ? read_channel(iio, 0, "scale") : NAN;
	double top, bottom;

	if (step > 0) {
		ladder.vdd_uv = lround(step * 2 * ADD8502_DAC_STEPS * 1000);
		top = step * (ADD8502_DAC_STEPS + read_channel(iio, 0, "raw"));
		bottom = step * read_channel(iio, 1, "raw");

		for (unsigned int i = 0; i < ADD8502_NUM_TAPS; i++) {
			double part = (read_channel(iio, 2 + i, "input") - bottom) / (top - bottom);

			if (!isnan(part))
				ladder.taps[i] = lround(clamp(part, 0, 1) * ADD8502_STRING_STEPS);
		}
	}
	free(iio);

	return ladder;
}
