/* SPDX-License-Identifier: GPL-2.0-only */
/* Minimizes a sum of squares, for a few dozen unknowns. */

#ifndef RASTERCTL_LEAST_SQUARES_H
#define RASTERCTL_LEAST_SQUARES_H

#define MAX_UNKNOWNS	32
#define MAX_RESIDUALS	128

/**
 * struct least_squares - a problem to minimize
 * @unknowns: the number of unknowns; scale each so that a change of about 1 matters
 * @residuals: the number of residuals
 * @evaluate: computes the residuals for the given values of the unknowns
 * @data: passed to @evaluate
 */
struct least_squares {
	unsigned int unknowns;
	unsigned int residuals;
	void (*evaluate)(const double *unknowns, double *residuals, const void *data);
	const void *data;
};

double least_squares_sum(const struct least_squares *squares, const double *unknowns);
void least_squares_minimize(const struct least_squares *squares, double *unknowns);

#endif
