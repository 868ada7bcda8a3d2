// SPDX-License-Identifier: GPL-2.0-only
/*
 * Adjusts the three gains and three cut-offs until white and dark grey have the target colour.
 *
 * First it moves each of the six codes in turn and takes a reading, which shows roughly what that
 * code does. Then each round fits the CRT model to all readings so far, moves to the codes that the
 * model rates best, and measures white and dark grey again.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "model/balance.h"

/* How many codes a gain and a cut-off are moved to find out their effect */
#define GAIN_PROBE		24
#define CUTOFF_PROBE		16
/* The most that a code moves in one round. The model is not trusted further than this. */
#define MAX_STRIDE		48
/* A code this close to 0 or MAX_CODE counts as being at that limit. */
#define LIMIT_MARGIN		2

/*
 * Colour errors of white, in u'v'. Above the small one, the colour shows which gun is weak. The
 * large one is more than noise can explain.
 */
#define SMALL_COLOUR_ERROR	0.01
#define LARGE_COLOUR_ERROR	0.04

/*
 * The errors that the solver counts as equally bad: a colour error as a fraction of its tolerance,
 * and the relative errors in the luminance of white and of dark grey.
 */
#define COLOUR_SCALE		0.15
#define WHITE_SCALE		0.04
#define GREY_SCALE		0.1
/* The weight of exceeding BRIGHTEST_WHITE or a code's range, high enough to rule both out */
#define LIMIT_PENALTY		2000

/*
 * Limits on the luminance of dark grey, as a fraction of white's. Below the first, one code changes
 * the grey's colour too much. Above the second, the colorimeter cannot be on the patch.
 */
#define DARKEST_GREY		0.015
#define BRIGHTEST_GREY		0.6
/* The factors by which white's luminance may end up changed, if a gain reaches its limit */
#define MIN_LUMINANCE		0.8
#define MAX_LUMINANCE		1.25
/* The solver never aims for a white that is brighter than at the start by more than this factor. */
#define BRIGHTEST_WHITE		1.15
/*
 * The factor by which the ratio of dark grey to white may end up changed. Raising the black level
 * further would hide a weak gun, and wash the picture out.
 */
#define MAX_GREY_FACTOR		1.5

/* The codes do not move in the last rounds, so the result never rests on one noisy reading. */
#define LAST_ROUNDS		3
/* If two readings agree within this fraction of the tolerance, no third is needed. */
#define STEADY_TOLERANCE	0.25
/* The readings may miss the target by this many tolerances, if the model's colour is within one. */
#define READING_TOLERANCE	1.5
/*
 * The three gain probes together must change the light by this fraction. Otherwise the colorimeter
 * is not looking at this monitor.
 */
#define MIN_RESPONSE		0.03

#define NUM_RESIDUALS		(3 * NUM_GREYS + 1 + NUM_CODES)

/* The colour error that is accepted for each grey, in u'v' */
static const double tolerances[NUM_GREYS] = { [FULL_WHITE] = 0.002, [DARK_GREY] = 0.004 };

const char * const gun_names[NUM_GUNS] = { "red", "green", "blue" };

/**
 * struct solver - the working state of balance_run()
 * @balance: the caller's settings and results
 * @response: all readings so far, and the CRT model that is fitted to them
 * @rounds: how many times both greys have been measured at the current codes
 * @steady: the last round agreed with the earlier ones at the same codes
 */
struct solver {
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

/* Takes one reading of @grey at @codes, adds it to the readings, and copies it to @light. */
static int measure_grey(struct solver *solver, const int *codes, enum grey grey,
			struct tristimulus *light)
{
	struct reading *reading = &solver->response.readings[solver->response.count];

	memcpy(reading->codes, codes, sizeof(reading->codes));
	reading->level = balance_grey_level(solver->balance, grey);
	if (solver->balance->measure(reading, solver->balance->data))
		return FAILED;

	solver->balance->readings = ++solver->response.count;
	*light = reading->light;

	return 0;
}

/*
 * Moves each code in turn and takes a reading. Gains move down if they can, which spares the tube.
 * Cut-offs move up, unless they are in the top quarter of their range.
 */
static int probe_each_code(struct solver *solver)
{
	const struct balance *balance = solver->balance;
	const struct tristimulus *white = &balance->before[FULL_WHITE];
	double response = 0;

	for (unsigned int i = 0; i < NUM_CODES; i++) {
		bool gain = i < FIRST_CUTOFF;
		int codes[NUM_CODES];
		struct tristimulus light;

		memcpy(codes, balance->codes, sizeof(codes));
		if (gain)
			codes[i] += codes[i] < GAIN_PROBE ? GAIN_PROBE : -GAIN_PROBE;
		else
			codes[i] += codes[i] > 3 * MAX_CODE / 4 ? -CUTOFF_PROBE : CUTOFF_PROBE;
		if (measure_grey(solver, codes, gain ? FULL_WHITE : DARK_GREY, &light))
			return FAILED;

		response += fabs(light_sum(&light) / light_sum(white) - 1);
		if (i == FIRST_CUTOFF - 1 && response < MIN_RESPONSE)
			return fail("the readings do not follow the gains: is the colorimeter on this monitor?");
	}

	return 0;
}

static double luminance(const struct tristimulus *light)
{
	return light->xyz[1];
}

/* Returns the luminance of dark grey as a fraction of white's. */
static double grey_ratio(const struct tristimulus *greys)
{
	return luminance(&greys[DARK_GREY]) / luminance(&greys[FULL_WHITE]);
}

static double wanted_grey_ratio(const struct balance *balance)
{
	return fmax(grey_ratio(balance->before), DARKEST_GREY);
}

/*
 * Computes the residuals to minimize: how far the model says that @codes would be from the target
 * colour and the original luminances, and penalties for exceeding the limits.
 */
static void goal_residuals(const double *codes, double *residuals, const void *data)
{
	const struct solver *solver = data;
	const struct balance *balance = solver->balance;
	struct xy target = xy_to_uv(balance->target);
	double white = luminance(&balance->before[FULL_WHITE]), predicted[NUM_GREYS];
	double grey = wanted_grey_ratio(balance), brightening;

	for (enum grey i = 0; i < NUM_GREYS; i++) {
		int level = balance_grey_level(balance, i);
		struct tristimulus light = crt_response_predict(&solver->response, codes, level);
		struct xy uv = xy_to_uv(light_xy(&light));

		*residuals++ = (uv.x - target.x) / tolerances[i] / COLOUR_SCALE;
		*residuals++ = (uv.y - target.y) / tolerances[i] / COLOUR_SCALE;
		predicted[i] = fmax(luminance(&light), white / 1e6);
	}

	brightening = predicted[FULL_WHITE] / white;
	*residuals++ = log(brightening) / WHITE_SCALE;
	*residuals++ = log(predicted[DARK_GREY] / predicted[FULL_WHITE] / grey) / GREY_SCALE;

	/* No gain in colour accuracy justifies driving the tube much harder than before. */
	*residuals++ = LIMIT_PENALTY * fmax(log(brightening / BRIGHTEST_WHITE), 0);
	for (unsigned int i = 0; i < NUM_CODES; i++)
		*residuals++ = LIMIT_PENALTY / 100 * (codes[i] - clamp(codes[i], 0, MAX_CODE));
}

/*
 * Rounds the @ideal codes to whole ones in @best, and returns their cost. Rounding each code on its
 * own can miss the target by more than the tolerance, so this tries every combination of the
 * nearest code and its two neighbours.
 */
static double round_codes(const struct least_squares *squares, const double *ideal, int *best)
{
	double best_cost = INFINITY, codes[NUM_CODES];

	for (unsigned int n = 0; n < pow(3, NUM_CODES); n++) {
		double cost;

		/* Each base-3 digit of n moves one code by -1, 0 or +1. */
		for (int i = 0, digits = n; i < NUM_CODES; i++, digits /= 3)
			codes[i] = clamp(round(ideal[i]) + digits % 3 - 1, 0, MAX_CODE);

		cost = least_squares_sum(squares, codes);
		if (cost < best_cost) {
			best_cost = cost;
			for (unsigned int i = 0; i < NUM_CODES; i++)
				best[i] = codes[i];
		}
	}

	return best_cost;
}

/*
 * Moves the codes towards those that the model rates best, by at most MAX_STRIDE. Returns false,
 * and leaves them unchanged, if the best are within reach and hardly better than the current ones.
 */
static bool move_codes(struct solver *solver)
{
	const struct least_squares squares = { NUM_CODES, NUM_RESIDUALS, goal_residuals, solver };
	double codes[NUM_CODES], stride = MAX_STRIDE, current_cost, new_cost;
	int *current_codes = solver->balance->codes, best[NUM_CODES];

	codes_to_real(codes, current_codes);
	current_cost = least_squares_sum(&squares, codes);

	least_squares_minimize(&squares, codes);
	for (unsigned int i = 0; i < NUM_CODES; i++)
		stride = fmax(stride, fabs(codes[i] - current_codes[i]));
	for (unsigned int i = 0; i < NUM_CODES; i++)
		codes[i] = current_codes[i] + (codes[i] - current_codes[i]) * MAX_STRIDE / stride;

	memcpy(best, current_codes, sizeof(best));
	new_cost = round_codes(&squares, codes, best);
	if (new_cost + 1 > current_cost && stride == MAX_STRIDE)
		return false;

	memcpy(current_codes, best, sizeof(best));

	return true;
}

/* Measures white and dark grey at the current codes, and updates their averages. */
static int measure_both_greys(struct solver *solver)
{
	struct balance *balance = solver->balance;

	/* The first round at these codes has no earlier one to agree with. */
	solver->steady = solver->rounds > 0;
	solver->rounds++;

	for (enum grey grey = 0; grey < NUM_GREYS; grey++) {
		struct tristimulus light, *mean = &balance->after[grey];

		if (measure_grey(solver, balance->codes, grey, &light))
			return FAILED;

		solver->steady &= xy_distance(light_xy(&light), light_xy(mean)) <
				  STEADY_TOLERANCE * tolerances[grey];
		for (unsigned int i = 0; i < 3; i++)
			mean->xyz[i] += (light.xyz[i] - mean->xyz[i]) / solver->rounds;
	}

	return 0;
}

static bool is_on_target(const struct solver *solver, enum grey grey)
{
	const struct balance *balance = solver->balance;
	double codes[NUM_CODES], tolerance = tolerances[grey], model_error, reading_error;
	struct tristimulus fitted;

	codes_to_real(codes, balance->codes);
	fitted = crt_response_predict(&solver->response, codes,
				      balance_grey_level(solver->balance, grey));
	model_error = xy_distance(light_xy(&fitted), balance->target);
	reading_error = xy_distance(light_xy(&balance->after[grey]), balance->target);

	return model_error <= tolerance && reading_error <= READING_TOLERANCE * tolerance;
}

/*
 * Returns the first gun whose code is at @limit, or -1. @first is 0 to look at the gains, or
 * FIRST_CUTOFF to look at the cut-offs.
 */
static int find_gun_at_limit(const struct balance *balance, unsigned int first, int limit)
{
	for (unsigned int gun = 0; gun < NUM_GUNS; gun++) {
		if (abs(balance->codes[first + gun] - limit) <= LIMIT_MARGIN)
			return gun;
	}

	return -1;
}

/* Returns a gun whose gain is at its maximum, or -1 if there is none. */
int balance_limiting_gun(const struct balance *balance)
{
	return find_gun_at_limit(balance, 0, MAX_CODE);
}

/* Returns the luminance of white after balancing, divided by that before. */
double balance_luminance_ratio(const struct balance *balance)
{
	return luminance(&balance->after[FULL_WHITE]) / luminance(&balance->before[FULL_WHITE]);
}

/* Fails with the most likely reason why the target was not reached, and advice for the user. */
static int explain_failure(const struct balance *balance)
{
	struct xy white = light_xy(&balance->after[FULL_WHITE]);
	double error = xy_distance(white, balance->target);
	bool dim = balance_luminance_ratio(balance) < MIN_LUMINANCE;
	int strong = find_gun_at_limit(balance, 0, 0);
	int weak = balance_limiting_gun(balance);
	int high = find_gun_at_limit(balance, FIRST_CUTOFF, MAX_CODE);
	int low = find_gun_at_limit(balance, FIRST_CUTOFF, 0);
	bool gains_show_weak_gun = weak >= 0 || (strong >= 0 && dim);

	/*
	 * A dead gun's gain has no effect and may end up anywhere, so trust the measured colour
	 * over the gains if it is clearly off.
	 */
	if (error > (gains_show_weak_gun ? SMALL_COLOUR_ERROR : LARGE_COLOUR_ERROR))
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
	double white = balance_luminance_ratio(balance);
	double grey = grey_ratio(balance->after) / wanted_grey_ratio(balance);

	return white >= MIN_LUMINANCE && white <= MAX_LUMINANCE && grey <= MAX_GREY_FACTOR &&
	       grey >= 1 / MAX_GREY_FACTOR;
}

/* Balances the guns. Returns 0 if both greys reach the target at about the same luminance. */
int balance_run(struct balance *balance)
{
	struct solver solver = { balance };

	memset(balance->after, 0, sizeof(balance->after));
	if (measure_both_greys(&solver))
		return FAILED;

	memcpy(balance->before, balance->after, sizeof(balance->before));
	/* The test is negated so that it also catches NaN, from readings of zero. */
	if (!(grey_ratio(balance->before) < BRIGHTEST_GREY))
		return fail("the colorimeter finds white hardly brighter than dark grey: is it on the window in the middle of the screen?");
	if (probe_each_code(&solver))
		return FAILED;

	crt_response_fit(&solver.response, balance->codes);
	while (solver.response.count + NUM_GREYS <= MAX_READINGS) {
		bool may_move = solver.response.count + LAST_ROUNDS * NUM_GREYS <= MAX_READINGS;

		if (may_move && move_codes(&solver))
			solver.rounds = 0;
		else if (solver.steady)
			break;

		if (measure_both_greys(&solver))
			return FAILED;
		crt_response_fit(&solver.response, balance->codes);
	}

	if (!is_on_target(&solver, FULL_WHITE) || !is_on_target(&solver, DARK_GREY) ||
	    !keeps_luminance(balance))
		return explain_failure(balance);

	return 0;
}
