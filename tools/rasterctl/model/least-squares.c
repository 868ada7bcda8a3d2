// SPDX-License-Identifier: GPL-2.0-only
/* The method of Levenberg and Marquardt, with derivatives by differences. */

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "model/least-squares.h"

#define MAX_STEPS	40
#define NUDGE		0.00001
#define FIRST_DAMPING	0.001
#define MAX_DAMPING	1e8
/* A step that gains less than this share of the sum is the last. */
#define SETTLED		0.0001

/* The normal equations; only the lower half of @matrix is filled. */
struct normal {
	double matrix[MAX_UNKNOWNS][MAX_UNKNOWNS];
	double right[MAX_UNKNOWNS];
};

static double dot(const double *a, const double *b, unsigned int count)
{
	double sum = 0;

	while (count--)
		sum += a[count] * b[count];

	return sum;
}

double least_squares_sum(const struct least_squares *squares, const double *unknowns)
{
	double residuals[MAX_RESIDUALS];

	squares->evaluate(unknowns, residuals, squares->data);

	return dot(residuals, residuals, squares->residuals);
}

static void linearize(const struct least_squares *squares, double *unknowns, struct normal *normal)
{
	double here[MAX_RESIDUALS], slopes[MAX_UNKNOWNS][MAX_RESIDUALS];

	squares->evaluate(unknowns, here, squares->data);

	for (unsigned int i = 0; i < squares->unknowns; i++) {
		double was = unknowns[i];

		unknowns[i] += NUDGE;
		squares->evaluate(unknowns, slopes[i], squares->data);
		unknowns[i] = was;

		for (unsigned int k = 0; k < squares->residuals; k++)
			slopes[i][k] = (slopes[i][k] - here[k]) / NUDGE;
		for (unsigned int j = 0; j <= i; j++)
			normal->matrix[i][j] = dot(slopes[i], slopes[j], squares->residuals);
		normal->right[i] = -dot(slopes[i], here, squares->residuals);
	}
}

/* By Cholesky's factors. A matrix without them gives NaN, which no sum is less than. */
static void solve(const struct normal *normal, unsigned int count, double damping, double *step)
{
	double factor[MAX_UNKNOWNS][MAX_UNKNOWNS];

	for (unsigned int i = 0; i < count; i++) {
		for (unsigned int j = 0; j < i; j++)
			factor[i][j] = (normal->matrix[i][j] - dot(factor[i], factor[j], j)) /
				       factor[j][j];
		factor[i][i] = sqrt((1 + damping) * normal->matrix[i][i] + damping -
				    dot(factor[i], factor[i], i));
		step[i] = (normal->right[i] - dot(factor[i], step, i)) / factor[i][i];
	}

	for (unsigned int i = count; i--;) {
		for (unsigned int j = i + 1; j < count; j++)
			step[i] -= factor[j][i] * step[j];
		step[i] /= factor[i][i];
	}
}

/* From the @unknowns as they are to the nearest minimum. It never makes the sum worse. */
void least_squares_minimize(const struct least_squares *squares, double *unknowns)
{
	double sum = least_squares_sum(squares, unknowns), damping = FIRST_DAMPING;
	double trial[MAX_UNKNOWNS] = { };
	struct normal normal;

	for (unsigned int steps = 0; steps < MAX_STEPS; steps++) {
		double before = sum;
		bool better = false;

		linearize(squares, unknowns, &normal);
		while (!better && damping < MAX_DAMPING) {
			solve(&normal, squares->unknowns, damping, trial);
			for (unsigned int i = 0; i < squares->unknowns; i++)
				trial[i] += unknowns[i];

			sum = least_squares_sum(squares, trial);
			better = sum < before;
			damping *= better ? 0.1 : 10;
		}

		if (better)
			memcpy(unknowns, trial, squares->unknowns * sizeof(*trial));
		if (!better || sum > before * (1 - SETTLED))
			return;
	}
}
