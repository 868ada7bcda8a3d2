// SPDX-License-Identifier: GPL-2.0-only
/*
 * fake-meter SEED: reads a made-up tube behind the simulated amplifier, as spotread would.
 * fake-meter SEED X Y: fails unless that tube truly is within tolerance of this white.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tube.h"

#define REGISTERS	"/sys/kernel/debug/raster-sim/board0/ka2504/registers"

int main(int argc, char **argv)
{
	FILE *file = fopen(REGISTERS, "r");
	struct made_tube tube;
	unsigned int regs[9];
	double xyz[3], sum;
	int codes[6];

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
