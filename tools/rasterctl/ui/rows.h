/* SPDX-License-Identifier: GPL-2.0-only */
/* The rows of the pages that tune and menu both show, and how a step changes each row. */

#ifndef RASTERCTL_ROWS_H
#define RASTERCTL_ROWS_H

#include "model/units.h"
#include "monitor/chip-list.h"

#define ROW_CONTROLS	2

enum page { PICTURE, COLOUR, GEOMETRY, GRAYSCALE, SERVICE, NUM_PAGES };

/**
 * enum row_kind - what a row adjusts
 * @ROW_PLAIN: one control
 * @ROW_SWITCHED: a geometry correction, together with its enable switch
 * @ROW_OFFSET: the midpoint of an ADD8502's upper and lower DAC
 * @ROW_RANGE: the voltage between those two DACs
 */
enum row_kind { ROW_PLAIN, ROW_SWITCHED, ROW_OFFSET, ROW_RANGE };

/* One adjustable line of a page. In a ROW_PLAIN, the second of @controls is NULL. */
struct row {
	enum row_kind kind;
	enum page page;
	struct control *controls[ROW_CONTROLS];
};

/* A value for each of a row's controls */
struct row_values {
	int val[ROW_CONTROLS];
};

#define for_each_row_control(row, i) \
	for (unsigned int i = 0; i < ROW_CONTROLS && (row)->controls[i]; i++)

/* The rows of one page. Only tune uses @selected and @top, which is the first visible row. */
struct page_rows {
	struct row rows[NUM_CHIP_KINDS * MAX_CONTROLS];
	int count;
	int selected;
	int top;
};

extern const char * const page_names[NUM_PAGES];

void rows_lay_out(const struct chip_list *chips, struct page_rows pages[NUM_PAGES]);
const struct row *rows_find(const struct page_rows pages[NUM_PAGES], const char *name);

const char *row_name(const struct row *row);
const char *row_title(const struct row *row);
int row_number(const struct row *row);
double row_bar_fraction(const struct row *row);
bool row_is_dac_pair(const struct row *row);
bool row_is_off(const struct row *row);
bool row_is_choice(const struct row *row);
const char *row_value_text(const struct row *row, char text[UNITS_SIZE]);

struct row_values row_values(const struct row *row);
struct row_values row_values_after_steps(const struct row *row, int steps);
struct row_values row_values_for_target(const struct row *row, struct row_values target);

#endif
