// SPDX-License-Identifier: GPL-2.0-only
/*
 * fake-meter SEED: reads a made-up tube behind the simulated amplifier, as spotread would.
 * fake-meter SEED X Y: fails unless that tube truly is within tolerance of this white point.
 * fake-meter expired|unplugged: acts as "spotread -N -O" does when its calibration has expired
 * or there is no meter, according to ArgyllCMS's source.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tube.h"

#define REGISTERS	"/sys/kernel/debug/raster-sim/board0/ka2504/registers"

/*
 * Prints what spotread does when its calibration has expired: it asks for the cap but does not
 * wait, gives no reading, and still succeeds.
 */
static int imitate_expired_calibration(void)
{
	printf("\nSpot read needs a calibration before continuing\n\n");
	printf("Place cap on the instrument, or place on a dark surface,\n");
	printf("or place on the calibration reference,\n and then hit any key to continue,\n");
	printf(" or hit Esc or Q to abort: Calibration complete\n");

	return 0;
}

static int imitate_missing_meter(void)
{
	fprintf(stderr, "Measure spot values, Version 2.3.1\n");
	fprintf(stderr, "Diagnostic: Unknown, inappropriate or no instrument detected\n");
	fprintf(stderr, "usage: spotread [-options] [logfile]\n");
	fprintf(stderr, " logfile              Optional file to save reading results as text\n");

	return 1;
}

int main(int argc, char **argv)
{
	FILE *file = fopen(REGISTERS, "r");
	struct simulated_tube tube;
	unsigned int regs[9];
	double xyz[3], sum;
	int codes[6];

	if (!strcmp(argv[1], "expired"))
		return imitate_expired_calibration();
	if (!strcmp(argv[1], "unplugged"))
		return imitate_missing_meter();

	for (int i = 0; i < 9; i++) {
		if (!file || fscanf(file, "%x", &regs[i]) != 1)
			errx(1, "cannot read " REGISTERS);
	}

	/* The data sheet has the gains at 02 to 04, and the cut-offs at 06 to 08. */
	for (int i = 0; i < 6; i++)
		codes[i] = regs[i < 3 ? 2 + i : 3 + i];
	tube_make(&tube, atoi(argv[1]));

	if (argc == 4) {
		double white = tube_error(&tube, codes, 100, atof(argv[2]), atof(argv[3]));
		double grey = tube_error(&tube, codes, 25, atof(argv[2]), atof(argv[3]));

		printf("%.4f at white, %.4f at grey\n", white, grey);
		return white > 0.002 || grey > 0.004;
	}

	tube.seed[1] = getpid();
	tube_read(&tube, codes, atoi(getenv("RASTER_LEVEL")), xyz);
	sum = xyz[0] + xyz[1] + xyz[2];
	printf("Place instrument on spot to be measured,\n\n");
	printf(" Result is XYZ: %f %f %f, Yxy: %f %f %f\n\n", xyz[0], xyz[1], xyz[2], xyz[1],
	       xyz[0] / sum, xyz[1] / sum);

	return 0;
}
