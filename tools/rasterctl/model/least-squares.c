// SPDX-License-Identifier: GPL-2.0-only
/* Minimizes a sum of squares by the Levenberg-Marquardt method, with finite differences. */

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "model/least-squares.h"

#define MAX_STEPS	40
#define DELTA		0.00001
#define FIRST_DAMPING	0.001
#define MAX_DAMPING	1e8
/* The search ends after a step that lowers the sum by less than this fraction. */
#define MIN_IMPROVEMENT	0.0001

/* The normal equations, matrix * step = rhs. Only the lower triangle of @matrix is filled in. */
struct normal {
	double matrix[MAX_UNKNOWNS][MAX_UNKNOWNS];
	double rhs[MAX_UNKNOWNS];
};

static double dot(const double *a, const double *b, unsigned int count)
{
	double sum = 0;

	while (count--)
		sum += a[count] * b[count];

	return sum;
}

/* Returns the sum of the squared residuals at @unknowns. */
double least_squares_sum(const struct least_squares *squares, const double *unknowns)
{
	double residuals[MAX_RESIDUALS];

	squares->evaluate(unknowns, residuals, squares->data);

	return dot(residuals, residuals, squares->residuals);
}

/* Builds the normal equations from the slope of each residual at @unknowns. */
static void linearize(const struct least_squares *squares, double *unknowns, struct normal *normal)
{
	double residuals[MAX_RESIDUALS], slopes[MAX_UNKNOWNS][MAX_RESIDUALS];

	squares->evaluate(unknowns, residuals, squares->data);

	for (unsigned int i = 0; i < squares->unknowns; i++) {
		double saved = unknowns[i];

		unknowns[i] += DELTA;
		squares->evaluate(unknowns, slopes[i], squares->data);
		unknowns[i] = saved;

		for (unsigned int k = 0; k < squares->residuals; k++)
			slopes[i][k] = (slopes[i][k] - residuals[k]) / DELTA;
		for (unsigned int j = 0; j <= i; j++)
			normal->matrix[i][j] = dot(slopes[i], slopes[j], squares->residuals);
		normal->rhs[i] = -dot(slopes[i], residuals, squares->residuals);
	}
}

/*
 * Solves the damped normal equations for @step by Cholesky decomposition. If the matrix has no such
 * decomposition, @step becomes NaN. The caller then rejects it, since NaN compares false.
 */
static void solve(const struct normal *normal, unsigned int count, double damping, double *step)
{
	double factor[MAX_UNKNOWNS][MAX_UNKNOWNS];

	for (unsigned int i = 0; i < count; i++) {
		for (unsigned int j = 0; j < i; j++)
			factor[i][j] = (normal->matrix[i][j] - dot(factor[i], factor[j], j)) /
				       factor[j][j];
		factor[i][i] = sqrt((1 + damping) * normal->matrix[i][i] + damping -
				    dot(factor[i], factor[i], i));
		step[i] = (normal->rhs[i] - dot(factor[i], step, i)) / factor[i][i];
	}

	for (unsigned int i = count; i--;) {
		for (unsigned int j = i + 1; j < count; j++)
			step[i] -= factor[j][i] * step[j];
		step[i] /= factor[i][i];
	}
}

/* Moves @unknowns from their current values to the nearest minimum. The sum never increases. */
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
		if (!better || sum > before * (1 - MIN_IMPROVEMENT))
			return;
	}
}
