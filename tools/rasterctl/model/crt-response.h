/* SPDX-License-Identifier: GPL-2.0-only */
/* A model of a CRT's light output, fitted to colorimeter readings. It does no I/O. */

#ifndef RASTERCTL_CRT_RESPONSE_H
#define RASTERCTL_CRT_RESPONSE_H

#include "model/colour.h"
#include "model/least-squares.h"

#define MAX_READINGS	30

/* An array of codes holds the red, green and blue gains, and then the three cut-offs. */
#define NUM_GUNS	3
#define FIRST_CUTOFF	NUM_GUNS
#define NUM_CODES	(2 * NUM_GUNS)
#define MAX_CODE	255

/* A light's CIE tristimulus values: X, Y (the luminance) and Z */
struct tristimulus {
	double xyz[3];
};

/* One reading, with the codes and the grey @level (in percent) at which it was taken */
struct reading {
	int codes[NUM_CODES];
	int level;
	struct tristimulus light;
};

/**
 * struct crt_response - the readings and the model fitted to them; starts out zeroed
 * @readings: the readings, which the caller adds; the first must be of full white
 * @count: the number of @readings
 * @fit_params: the model's parameters, private to crt-response.c
 */
struct crt_response {
	struct reading readings[MAX_READINGS];
	unsigned int count;
	double fit_params[MAX_UNKNOWNS];
};

static inline double light_sum(const struct tristimulus *light)
{
	return light->xyz[0] + light->xyz[1] + light->xyz[2];
}

static inline struct xy light_xy(const struct tristimulus *light)
{
	return (struct xy){ light->xyz[0] / light_sum(light), light->xyz[1] / light_sum(light) };
}

/* Converts whole @codes to doubles, since the model also accepts values between two codes. */
static inline void codes_to_real(double *real, const int *codes)
{
	for (unsigned int i = 0; i < NUM_CODES; i++)
		real[i] = codes[i];
}

void crt_response_fit(struct crt_response *response, const int *near);
struct tristimulus crt_response_predict(const struct crt_response *response, const double *codes,
					int level);

#endif
