// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each gun gives light of one colour, as a power of its drive: the grey times its gain,
 * plus its bias. Every figure in that is unknown. Each has a typical value and a spread,
 * which only decide what the readings leave open.
 */

#include <math.h>
#include <stdlib.h>

#include "base/macros.h"
#include "model/crt-response.h"
#include "model/curves.h"

/* Each belief counts spreads from the typical value. The first kinds have one for each gun. */
enum {
	YIELD = 0 * NUM_GUNS,
	COLOUR_X = 1 * NUM_GUNS,
	COLOUR_Y = 2 * NUM_GUNS,
	BIAS = 3 * NUM_GUNS,
	OWN_CUTOFF_STEP = 4 * NUM_GUNS,
	OWN_GAMMA = 5 * NUM_GUNS,
	STRAY_LIGHT = 6 * NUM_GUNS,
	CUTOFF_STEP = 7 * NUM_GUNS,
	GAMMA,
	GAIN_POWER,
	NUM_BELIEFS
};

/* A gun fades out over this share of its first swing, so that a fit can find one that is off. */
#define KNEE		0.01

/* What a reading may be off by: as a share of itself, and of white */
#define NOISE		0.004
#define NOISE_FLOOR	0.0001
/* And the model, for each code that a sample is away from those that matter now */
#define MISFIT		0.0004

struct fitting {
	const struct crt_response *response;
	double errors[MAX_READINGS];
};

static double gun_light(const double *fit_params, const int *first, const double *codes, int level,
			unsigned int gun)
{
	int code = clamp(codes[gun], 0, MAX_CODE - 1);
	double vpp = gain_vpp(code) + (codes[gun] - code) * (gain_vpp(code + 1) - gain_vpp(code));
	double swing = pow(fmax(vpp, KNEE) / gain_vpp(first[gun]),
			   1 + 0.25 * fit_params[GAIN_POWER]);
	/* Not even its direction is known. */
	double step = (0.002 + 0.01 * fit_params[CUTOFF_STEP]) *
		      exp(0.15 * fit_params[OWN_CUTOFF_STEP + gun]);
	double drive = swing * level / 100 + 0.15 * fit_params[BIAS + gun] +
		       step * (codes[FIRST_CUTOFF + gun] - first[FIRST_CUTOFF + gun]);
	double gamma = 2.4 * exp(0.12 * fit_params[GAMMA] + 0.04 * fit_params[OWN_GAMMA + gun]);

	return exp(fit_params[YIELD + gun]) / NUM_GUNS *
	       pow((drive + hypot(drive, KNEE)) / 2, gamma);
}

static struct light predict(const struct crt_response *response, const double *fit_params,
			    const double *codes, int level)
{
	const struct sample *first = response->samples;
	double white = light_sum(&first->light);
	struct light light;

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

struct light crt_response_predict(const struct crt_response *response, const double *codes,
				  int level)
{
	return predict(response, response->fit_params, codes, level);
}

static void misfits(const double *fit_params, double *residuals, const void *data)
{
	const struct fitting *fitting = data;
	const struct crt_response *response = fitting->response;

	for (unsigned int i = 0; i < NUM_BELIEFS; i++)
		*residuals++ = fit_params[i];

	for (unsigned int n = 0; n < response->count; n++) {
		const struct sample *sample = &response->samples[n];
		double codes[NUM_CODES];
		struct light light;

		codes_to_real(codes, sample->codes);
		light = predict(response, fit_params, codes, sample->level);
		for (unsigned int i = 0; i < 3; i++)
			*residuals++ = (light.xyz[i] - sample->light.xyz[i]) / fitting->errors[n];
	}
}

/* Fits all samples so far, and best of all those that are @near these codes. */
void crt_response_fit(struct crt_response *response, const int *near)
{
	struct fitting fitting = { response };
	const struct least_squares squares = {
		NUM_BELIEFS, NUM_BELIEFS + 3 * response->count, misfits, &fitting,
	};

	for (unsigned int n = 0; n < response->count; n++) {
		const struct sample *sample = &response->samples[n];
		double distance = 0, share;

		for (unsigned int i = 0; i < NUM_CODES; i++)
			distance = fmax(distance, abs(sample->codes[i] - near[i]));

		share = hypot(NOISE, MISFIT * distance);
		fitting.errors[n] = hypot(share * light_sum(&sample->light),
					  NOISE_FLOOR * light_sum(&response->samples->light)) / 3;
	}

	least_squares_minimize(&squares, response->fit_params);
}
