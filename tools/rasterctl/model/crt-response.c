// SPDX-License-Identifier: GPL-2.0-only
/*
 * Models the light that a CRT gives for its gains and cut-offs, and fits the model to readings.
 *
 * Each gun gives light of one colour, as a power of its drive. The drive is the grey level times
 * the gun's gain, plus its bias. All of the model's parameters are unknown. Each has a typical
 * value and an expected spread, which only matter where the readings leave the parameter open.
 */

#include <math.h>
#include <stdlib.h>

#include "base/macros.h"
#include "model/crt-response.h"
#include "model/curves.h"

/*
 * Indices into fit_params[]. Each parameter is stored as its distance from the typical value, in
 * units of its spread, so 0 means typical.
 */
enum {
	/* These have three entries: one for each gun, or for STRAY_LIGHT each of X, Y and Z. */
	YIELD = 0 * NUM_GUNS,		/* the gun's light at full drive */
	COLOUR_X = 1 * NUM_GUNS,	/* the phosphor's chromaticity */
	COLOUR_Y = 2 * NUM_GUNS,
	BIAS = 3 * NUM_GUNS,		/* the drive at black, with the first reading's cut-off */
	GUN_CUTOFF_STEP = 4 * NUM_GUNS,	/* the gun's deviation from CUTOFF_STEP */
	GUN_GAMMA = 5 * NUM_GUNS,	/* the gun's deviation from GAMMA */
	STRAY_LIGHT = 6 * NUM_GUNS,	/* light that does not come from the guns */
	/* These are common to all guns. */
	CUTOFF_STEP = 7 * NUM_GUNS,	/* the change in drive for one cut-off code */
	GAMMA,				/* the exponent from drive to light */
	GAIN_POWER,			/* corrects the data sheet's curve of swing against gain */
	NUM_FIT_PARAMS
};

/*
 * A gun fades out smoothly over this fraction of its initial swing, instead of cutting off sharply.
 * That leaves the fit a slope to follow even when a gun is off.
 */
#define KNEE		0.01

/* A reading's expected error: a fraction of the reading itself, plus a fraction of white */
#define NOISE		0.004
#define NOISE_FLOOR	0.0001
/* The model's expected relative error, for each code between a reading and the current codes */
#define MODEL_ERROR	0.0004

/* The data for fit_residuals(). @errors has the expected error of each reading's X, Y and Z. */
struct fit {
	const struct crt_response *response;
	double errors[MAX_READINGS];
};

/*
 * Returns the light of @gun for @codes and the grey @level, as a fraction of the light of the first
 * reading, whose codes are @first.
 */
static double gun_light(const double *fit_params, const int *first, const double *codes, int level,
			unsigned int gun)
{
	int code = clamp(codes[gun], 0, MAX_CODE - 1);
	double vpp = gain_vpp(code) + (codes[gun] - code) * (gain_vpp(code + 1) - gain_vpp(code));
	double swing = pow(fmax(vpp, KNEE) / gain_vpp(first[gun]),
			   1 + 0.25 * fit_params[GAIN_POWER]);
	/* The spread exceeds the typical value, since even the sign of this step is unknown. */
	double step = (0.002 + 0.01 * fit_params[CUTOFF_STEP]) *
		      exp(0.15 * fit_params[GUN_CUTOFF_STEP + gun]);
	double drive = swing * level / 100 + 0.15 * fit_params[BIAS + gun] +
		       step * (codes[FIRST_CUTOFF + gun] - first[FIRST_CUTOFF + gun]);
	double gamma = 2.4 * exp(0.12 * fit_params[GAMMA] + 0.04 * fit_params[GUN_GAMMA + gun]);

	return exp(fit_params[YIELD + gun]) / NUM_GUNS *
	       pow((drive + hypot(drive, KNEE)) / 2, gamma);
}

static struct tristimulus predict(const struct crt_response *response, const double *fit_params,
				  const double *codes, int level)
{
	const struct reading *first = response->readings;
	double white = light_sum(&first->light);
	struct tristimulus light;

	for (unsigned int i = 0; i < 3; i++)
		light.xyz[i] = 0.0005 * white * fit_params[STRAY_LIGHT + i];

	for (unsigned int gun = 0; gun < NUM_GUNS; gun++) {
		double sum = white * gun_light(fit_params, first->codes, codes, level, gun);
		double x = phosphors[gun].x + 0.025 * fit_params[COLOUR_X + gun];
		double y = phosphors[gun].y + 0.025 * fit_params[COLOUR_Y + gun];

		light.xyz[0] += sum * x;
		light.xyz[1] += sum * y;
		light.xyz[2] += sum * (1 - x - y);
	}

	return light;
}

/* Returns the light that the fitted model predicts for @codes and a grey @level in percent. */
struct tristimulus crt_response_predict(const struct crt_response *response, const double *codes,
					int level)
{
	return predict(response, response->fit_params, codes, level);
}

/*
 * Computes the residuals to minimize: each parameter's distance from its typical value, and the
 * difference between the model and each reading.
 */
static void fit_residuals(const double *fit_params, double *residuals, const void *data)
{
	const struct fit *fit = data;
	const struct crt_response *response = fit->response;

	for (unsigned int i = 0; i < NUM_FIT_PARAMS; i++)
		*residuals++ = fit_params[i];

	for (unsigned int n = 0; n < response->count; n++) {
		const struct reading *reading = &response->readings[n];
		double codes[NUM_CODES];
		struct tristimulus light;

		codes_to_real(codes, reading->codes);
		light = predict(response, fit_params, codes, reading->level);
		for (unsigned int i = 0; i < 3; i++)
			*residuals++ = (light.xyz[i] - reading->light.xyz[i]) / fit->errors[n];
	}
}

/* Fits the model to all readings so far. Readings whose codes are close to @near count most. */
void crt_response_fit(struct crt_response *response, const int *near)
{
	struct fit fit = { response };
	const struct least_squares squares = {
		NUM_FIT_PARAMS, NUM_FIT_PARAMS + 3 * response->count, fit_residuals, &fit,
	};

	for (unsigned int n = 0; n < response->count; n++) {
		const struct reading *reading = &response->readings[n];
		double distance = 0, relative_error;

		for (unsigned int i = 0; i < NUM_CODES; i++)
			distance = fmax(distance, abs(reading->codes[i] - near[i]));

		relative_error = hypot(NOISE, MODEL_ERROR * distance);
		fit.errors[n] = hypot(relative_error * light_sum(&reading->light),
				      NOISE_FLOOR * light_sum(&response->readings->light)) / 3;
	}

	least_squares_minimize(&squares, response->fit_params);
}
