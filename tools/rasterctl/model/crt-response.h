/* SPDX-License-Identifier: GPL-2.0-only */
/* The light that a tube gives for its gains and cut-offs, as learnt from a meter. No I/O. */

#ifndef RASTERCTL_CRT_RESPONSE_H
#define RASTERCTL_CRT_RESPONSE_H

#include "model/colour.h"
#include "model/least-squares.h"

#define MAX_READINGS	30

/* The six codes: red, green and blue gain, and then the cut-offs */
#define NUM_GUNS	3
#define FIRST_CUTOFF	NUM_GUNS
#define NUM_CODES	(2 * NUM_GUNS)
#define MAX_CODE	255

/* CIE X, Y and Z */
struct light {
	double xyz[3];
};

/* @level is the grey's, in percent. */
struct sample {
	int codes[NUM_CODES];
	int level;
	struct light light;
};

/* It starts out zeroed, and its first sample is of white. @fit_params are its own. */
struct crt_response {
	struct sample samples[MAX_READINGS];
	unsigned int count;
	double fit_params[MAX_UNKNOWNS];
};

static inline double light_sum(const struct light *light)
{
	return light->xyz[0] + light->xyz[1] + light->xyz[2];
}

static inline struct xy light_xy(const struct light *light)
{
	return (struct xy){ light->xyz[0] / light_sum(light), light->xyz[1] / light_sum(light) };
}

/* The model also takes the values between whole codes. */
static inline void codes_to_real(double *real, const int *codes)
{
	for (unsigned int i = 0; i < NUM_CODES; i++)
		real[i] = codes[i];
}

void crt_response_fit(struct crt_response *response, const int *near);
struct light crt_response_predict(const struct crt_response *response, const double *codes,
				  int level);

#endif
