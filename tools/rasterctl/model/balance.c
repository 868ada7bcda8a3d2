// SPDX-License-Identifier: GPL-2.0-only
/*
 * One reading with each code moved shows roughly what it does. Then each round fits the
 * tube's response to all readings, sets the codes that are best by that, and reads both greys.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "model/balance.h"

#define GAIN_PROBE	24
#define CUTOFF_PROBE	16
/* A fit is trusted this far from the codes that were last read. */
#define MAX_STRIDE	48
#define NEAR_END	2
/* In u'v': a white that shows which gun it lacks, and one that no noise can explain */
#define TINTED		0.01
#define COLOURED	0.04

/* What weighs alike: this share of a tolerance, and these shares of the two luminances */
#define COLOUR_WEIGHT	0.15
#define WHITE_WEIGHT	0.04
#define GREY_WEIGHT	0.1
/* Darker than this share of white, a grey's colour jumps too far with each code. */
#define DARKEST_GREY	0.015
#define BRIGHTEST_GREY	0.6
/* How far the luminance may move, if a gain ends first */
#define MIN_LUMINANCE	0.8
#define MAX_LUMINANCE	1.25
#define BRIGHTEST_WHITE	1.15
#define WALL		2000
/* And grey's share of it: raising black would hide a weak gun, and wash the picture out. */
#define MAX_GREY_FACTOR	1.5

/* The codes stay for these, so that the verdict never rests on one noisy reading. */
#define LAST_ROUNDS	3
/* Two readings that agree to this share of a tolerance need no third. */
#define STEADY		0.25
/* What the readings themselves may be off by, in tolerances, while the fit is within one */
#define SCATTER		1.5
/* The least that three gain probes together change the light by, if the meter sees the tube */
#define MIN_RESPONSE	0.03

#define NUM_MISSES	(3 * NUM_GREYS + 1 + NUM_CODES)

/* In u'v' */
static const double tolerances[NUM_GREYS] = { [FULL_WHITE] = 0.002, [DARK_GREY] = 0.004 };

const char * const gun_names[NUM_GUNS] = { "red", "green", "blue" };

/* @rounds counts those at the present codes. */
struct run {
	struct balance *balance;
	struct crt_response response;
	unsigned int rounds;
	bool steady;
};

/* Returns the level of @grey in percent. */
int balance_grey_level(const struct balance *balance, enum grey grey)
{
	return grey == FULL_WHITE ? 100 : balance->dark_level;
}

static int measure(struct run *run, const int *codes, enum grey grey, struct light *light)
{
	struct sample *sample = &run->response.samples[run->response.count];

	memcpy(sample->codes, codes, sizeof(sample->codes));
	sample->level = balance_grey_level(run->balance, grey);
	if (run->balance->measure(sample, run->balance->data))
		return FAILED;

	run->balance->readings = ++run->response.count;
	*light = sample->light;

	return 0;
}

/* Gains go down where they can, which spares the tube; cut-offs towards the middle. */
static int probe(struct run *run)
{
	const struct balance *balance = run->balance;
	const struct light *white = &balance->before[FULL_WHITE];
	double response = 0;

	for (unsigned int i = 0; i < NUM_CODES; i++) {
		bool gain = i < FIRST_CUTOFF;
		int codes[NUM_CODES];
		struct light light;

		memcpy(codes, balance->codes, sizeof(codes));
		if (gain)
			codes[i] += codes[i] < GAIN_PROBE ? GAIN_PROBE : -GAIN_PROBE;
		else
			codes[i] += codes[i] > 3 * MAX_CODE / 4 ? -CUTOFF_PROBE : CUTOFF_PROBE;
		if (measure(run, codes, gain ? FULL_WHITE : DARK_GREY, &light))
			return FAILED;

		response += fabs(light_sum(&light) / light_sum(white) - 1);
		if (i == FIRST_CUTOFF - 1 && response < MIN_RESPONSE)
			return fail("the readings do not follow the gains: is the meter on this monitor?");
	}

	return 0;
}

static double luminance(const struct light *light)
{
	return light->xyz[1];
}

static double grey_share(const struct light *greys)
{
	return luminance(&greys[DARK_GREY]) / luminance(&greys[FULL_WHITE]);
}

static double wanted_grey_share(const struct balance *balance)
{
	return fmax(grey_share(balance->before), DARKEST_GREY);
}

/* How far some codes are from the goals, and from those that are allowed */
static void misses(const double *codes, double *residuals, const void *data)
{
	const struct run *run = data;
	const struct balance *balance = run->balance;
	struct xy target = xy_to_uv(balance->target);
	double white = luminance(&balance->before[FULL_WHITE]), shown[NUM_GREYS];
	double grey = wanted_grey_share(balance);

	for (enum grey i = 0; i < NUM_GREYS; i++) {
		struct light light = crt_response_predict(&run->response, codes,
							  balance_grey_level(run->balance, i));
		struct xy uv = xy_to_uv(light_xy(&light));

		*residuals++ = (uv.x - target.x) / tolerances[i] / COLOUR_WEIGHT;
		*residuals++ = (uv.y - target.y) / tolerances[i] / COLOUR_WEIGHT;
		shown[i] = fmax(luminance(&light), white / 1e6);
	}

	*residuals++ = log(shown[FULL_WHITE] / white) / WHITE_WEIGHT;
	*residuals++ = log(shown[DARK_GREY] / shown[FULL_WHITE] / grey) / GREY_WEIGHT;

	/* No colour is worth driving the tube much harder than its owner does. */
	*residuals++ = WALL * fmax(log(shown[FULL_WHITE] / white / BRIGHTEST_WHITE), 0);
	for (unsigned int i = 0; i < NUM_CODES; i++)
		*residuals++ = WALL / 100 * (codes[i] - clamp(codes[i], 0, MAX_CODE));
}

/* Rounding each code by itself can miss by more than a tolerance, so this tries the neighbours. */
static double round_together(const struct least_squares *squares, const double *ideal, int *best)
{
	double least = INFINITY, codes[NUM_CODES];

	for (unsigned int n = 0; n < pow(3, NUM_CODES); n++) {
		double sum;

		for (int i = 0, digits = n; i < NUM_CODES; i++, digits /= 3)
			codes[i] = clamp(round(ideal[i]) + digits % 3 - 1, 0, MAX_CODE);

		sum = least_squares_sum(squares, codes);
		for (unsigned int i = 0; sum < least && i < NUM_CODES; i++)
			best[i] = codes[i];
		least = fmin(least, sum);
	}

	return least;
}

/* Moves the codes to the best that are in reach. Returns false if that would gain little. */
static bool move(struct run *run)
{
	const struct least_squares squares = { NUM_CODES, NUM_MISSES, misses, run };
	double codes[NUM_CODES], stride = MAX_STRIDE, staying;
	int *present = run->balance->codes, best[NUM_CODES];

	codes_to_real(codes, present);
	staying = least_squares_sum(&squares, codes);

	least_squares_minimize(&squares, codes);
	for (unsigned int i = 0; i < NUM_CODES; i++)
		stride = fmax(stride, fabs(codes[i] - present[i]));
	for (unsigned int i = 0; i < NUM_CODES; i++)
		codes[i] = present[i] + (codes[i] - present[i]) * MAX_STRIDE / stride;

	memcpy(best, present, sizeof(best));
	if (round_together(&squares, codes, best) + 1 > staying && stride == MAX_STRIDE)
		return false;

	memcpy(present, best, sizeof(best));

	return true;
}

static int read_round(struct run *run)
{
	struct balance *balance = run->balance;

	run->steady = run->rounds++;
	for (enum grey grey = 0; grey < NUM_GREYS; grey++) {
		struct light light, *mean = &balance->after[grey];

		if (measure(run, balance->codes, grey, &light))
			return FAILED;

		run->steady &= xy_distance(light_xy(&light), light_xy(mean)) <
			       STEADY * tolerances[grey];
		for (unsigned int i = 0; i < 3; i++)
			mean->xyz[i] += (light.xyz[i] - mean->xyz[i]) / run->rounds;
	}

	return 0;
}

static bool is_on_target(const struct run *run, enum grey grey)
{
	const struct balance *balance = run->balance;
	double codes[NUM_CODES], tolerance = tolerances[grey];
	struct light fitted;

	codes_to_real(codes, balance->codes);
	fitted = crt_response_predict(&run->response, codes,
				      balance_grey_level(run->balance, grey));

	return xy_distance(light_xy(&fitted), balance->target) <= tolerance &&
	       xy_distance(light_xy(&balance->after[grey]), balance->target) <= SCATTER * tolerance;
}

/* The first gun whose code, of the three from @first on, is at that @end; or -1 */
static int gun_at(const struct balance *balance, unsigned int first, int end)
{
	for (unsigned int gun = 0; gun < NUM_GUNS; gun++) {
		if (abs(balance->codes[first + gun] - end) <= NEAR_END)
			return gun;
	}

	return -1;
}

/* One whose gain is at its top, or -1 */
int balance_limiting_gun(const struct balance *balance)
{
	return gun_at(balance, 0, MAX_CODE);
}

/* White's luminance, as a share of what it was */
double balance_luminance(const struct balance *balance)
{
	return luminance(&balance->after[FULL_WHITE]) / luminance(&balance->before[FULL_WHITE]);
}

static int explain(const struct balance *balance)
{
	struct xy white = light_xy(&balance->after[FULL_WHITE]);
	double error = xy_distance(white, balance->target);
	bool dim = balance_luminance(balance) < MIN_LUMINANCE;
	int strong = gun_at(balance, 0, 0), weak = balance_limiting_gun(balance);
	int high = gun_at(balance, FIRST_CUTOFF, MAX_CODE), low = gun_at(balance, FIRST_CUTOFF, 0);

	/* A dead gun's gain may be anywhere, since it changes nothing. */
	if (error > (weak >= 0 || (strong >= 0 && dim) ? TINTED : COLOURED))
		weak = weakest_gun(white, balance->target);

	if (weak >= 0)
		return fail("the %s gun is too weak to reach the target at this luminance: lower all three gains, raise contrast, and try again",
			    gun_names[weak]);
	if (strong >= 0)
		return fail("the %s gun is too strong even at the lowest gain: lower contrast, and raise all three gains",
			    gun_names[strong]);
	if (high >= 0)
		return fail("the %s cut-off is at the top of its range: raise cutoff_brightness or cutoff_offset, and lower all three cut-offs",
			    gun_names[high]);
	if (low >= 0)
		return fail("the %s cut-off is at the bottom of its range: lower cutoff_brightness or cutoff_offset, and raise all three cut-offs",
			    gun_names[low]);

	return fail("after %u readings white is still %.4f and dark grey %.4f off in u'v': darken the room, and let the monitor warm up",
		    balance->readings, error,
		    xy_distance(light_xy(&balance->after[DARK_GREY]), balance->target));
}

static bool keeps_luminance(const struct balance *balance)
{
	double white = balance_luminance(balance);
	double grey = grey_share(balance->after) / wanted_grey_share(balance);

	return white >= MIN_LUMINANCE && white <= MAX_LUMINANCE && grey <= MAX_GREY_FACTOR &&
	       grey >= 1 / MAX_GREY_FACTOR;
}

int balance_run(struct balance *balance)
{
	struct run run = { balance };

	memset(balance->after, 0, sizeof(balance->after));
	if (read_round(&run))
		return FAILED;

	memcpy(balance->before, balance->after, sizeof(balance->before));
	if (!(grey_share(balance->before) < BRIGHTEST_GREY))
		return fail("the meter finds white hardly brighter than dark grey: is it on the window in the middle of the screen?");
	if (probe(&run))
		return FAILED;

	crt_response_fit(&run.response, balance->codes);
	while (run.response.count + NUM_GREYS <= MAX_READINGS) {
		if (run.response.count + LAST_ROUNDS * NUM_GREYS <= MAX_READINGS && move(&run))
			run.rounds = 0;
		else if (run.steady)
			break;

		if (read_round(&run))
			return FAILED;
		crt_response_fit(&run.response, balance->codes);
	}

	return is_on_target(&run, FULL_WHITE) && is_on_target(&run, DARK_GREY) &&
	       keeps_luminance(balance) ? 0 : explain(balance);
}
