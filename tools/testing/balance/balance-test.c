// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the white balance solver against simulated CRTs.
 *
 * Usage: balance-test TUBES FUNCTION
 * Runs that test with TUBES random tubes, and aborts if it fails.
 */

#include <assert.h>
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "model/balance.h"
#include "tube.h"

/* D50, D65 and D93 */
static const struct xy targets[] = { { 0.3457, 0.3585 }, { 0.3127, 0.3290 }, { 0.2831, 0.2971 } };

static unsigned int num_tubes, readings;
static double first_white;

/* Takes a simulated reading, and checks that the solver never overdrives the tube. */
static int measure(struct reading *reading, void *data)
{
	for (int i = 0; i < 6; i++)
		assert(reading->codes[i] >= 0 && reading->codes[i] <= 255);

	tube_read(data, reading->codes, reading->level, reading->light.xyz);
	if (!readings++)
		first_white = reading->light.xyz[1];
	assert(reading->light.xyz[1] < 1.25 * first_white);

	return 0;
}

/* Creates the random tube for @seed, and returns a balance for it with all codes at 128. */
static struct balance make_balance(struct simulated_tube *tube, unsigned int seed)
{
	tube_make(tube, seed);
	readings = 0;

	return (struct balance){
		targets[seed % 3], { 128, 128, 128, 128, 128, 128 }, measure, tube, 25,
	};
}

void test_random_tubes_reach_the_target(void)
{
	double worst_white = 0, worst_grey = 0, worst_luminance = 0;
	unsigned int max_readings = 0, total = 0, refused = 0;

	for (unsigned int seed = 1; seed <= num_tubes; seed++) {
		struct simulated_tube tube;
		struct balance balance = make_balance(&tube, seed);
		struct xy target = balance.target;
		double before[3], after[3];

		tube_light(&tube, balance.codes, 100, before);
		if (balance_run(&balance)) {
			printf("tube %u: %s\n", seed, last_failure());
			refused++;
			continue;
		}

		tube_light(&tube, balance.codes, 100, after);
		worst_white = fmax(worst_white,
				   tube_error(&tube, balance.codes, 100, target.x, target.y));
		worst_grey = fmax(worst_grey,
				  tube_error(&tube, balance.codes, 25, target.x, target.y));
		worst_luminance = fmax(worst_luminance, fabs(after[1] / before[1] - 1));
		max_readings = readings > max_readings ? readings : max_readings;
		total += readings;
	}

	printf("%u tubes, %u refused; at worst %.4f at white, %.4f at grey, luminance %.1f %%, %u readings (%.1f on average)\n",
	       num_tubes, refused, worst_white, worst_grey, 100 * worst_luminance, max_readings,
	       (double)total / num_tubes);
	assert(!refused && worst_white <= 0.002 && worst_grey <= 0.004);
	assert(worst_luminance < 0.1 && max_readings <= 30);
}

void test_a_weak_or_dead_gun_is_named(void)
{
	static const char * const messages[] = {
		"the red gun is too weak", "the green gun is too weak", "the blue gun is too weak",
	};

	for (unsigned int seed = 0; seed < num_tubes / 10; seed++) {
		struct simulated_tube tube;
		struct balance balance = make_balance(&tube, seed / 3);

		/*
		 * Kill the gun for an odd seed, and weaken it for an even one. Red and green must
		 * be weaker than blue: their loss dims white, which leaves the solver room to
		 * balance it.
		 */
		if (seed % 2)
			tube.guns[seed % 3].yield = 0;
		else
			tube.guns[seed % 3].yield *= seed % 3 == 2 ? 0.1 : 0.01;
		if (!balance_run(&balance) || !strstr(last_failure(), messages[seed % 3])) {
			printf("tube %u: %s\n", seed, last_failure());
			abort();
		}
		assert(readings <= 30);
	}
}

void test_a_cut_off_beyond_reach_is_named(void)
{
	struct simulated_tube tube;
	struct balance balance = make_balance(&tube, 1);

	/* Blue needs more than the highest cut-off code, and red is already near the lowest. */
	balance.codes[5] = 250;
	tube.guns[2].threshold = tube.guns[2].volts_per_code * 250 + 0.3;
	balance.codes[3] = 5;
	tube.guns[0].threshold = 0;
	assert(balance_run(&balance) && strstr(last_failure(), "blue cut-off is at the top"));
}

static int measure_room_light(struct reading *reading, void *data)
{
	reading->light = (struct tristimulus){ { 30, 30, 30 } };

	return 0;
}

static int measure_other_monitor(struct reading *reading, void *data)
{
	reading->light = (struct tristimulus){ { reading->level, reading->level, reading->level } };

	return 0;
}

void test_a_meter_that_is_not_on_the_tube(void)
{
	struct simulated_tube tube;
	struct balance balance = make_balance(&tube, 1);

	balance.measure = measure_room_light;
	assert(balance_run(&balance) && strstr(last_failure(), "hardly brighter"));
	balance.measure = measure_other_monitor;
	assert(balance_run(&balance) && strstr(last_failure(), "do not follow the gains"));
}

int main(int argc, char **argv)
{
	void (*test)(void);

	assert(argc == 3);
	test = dlsym(RTLD_DEFAULT, argv[2]);
	assert(test);
	num_tubes = atoi(argv[1]);
	setlinebuf(stdout);
	test();

	return 0;
}
