/* SPDX-License-Identifier: GPL-2.0-only */
/* The drivers' tables of controls, and a structure that holds a value for each control. */

#ifndef RASTERCTL_TABLES_H
#define RASTERCTL_TABLES_H

#include <stdbool.h>

#include "add8502/add8502-fields.h"
#include "chassis/chassis-fields.h"
#include "ka2504/ka2504-fields.h"
#include "kb2512/kb2512-fields.h"

#define MAX_FIELDS	32
#define NAME_SIZE	48
#define UNSET		(-1)

enum chip_kind { KA2504, KB2512, ADD8502, CHASSIS, NUM_CHIP_KINDS };

/**
 * struct control_table - the controls of one kind of chip
 * @name: the chip's name in profiles and messages
 * @bus: the bus type, as in /sys/bus
 * @fields: the driver's table, with one field for each control
 * @count: the number of @fields
 * @driver: the name of the driver, and of its module
 */
struct control_table {
	const char *name;
	const char *bus;
	const struct raster_field *fields;
	unsigned int count;
	const char *driver;
};

/* A value for each control, indexed by chip kind and field. UNSET means that there is none. */
struct control_values {
	int val[NUM_CHIP_KINDS][MAX_FIELDS];
};

extern const struct control_table control_tables[NUM_CHIP_KINDS];

#define for_each_chip_kind(each) for (enum chip_kind each = 0; each < NUM_CHIP_KINDS; each++)
#define for_each_field(kind, i) for (unsigned int i = 0; i < control_tables[kind].count; i++)

void values_clear(struct control_values *settings);
void values_fill_defaults(struct control_values *settings);

void normalize_name(char name[NAME_SIZE], const char *text);
int field_find(enum chip_kind kind, const char *name);
bool field_is_transient(const struct raster_field *field);
bool field_is_geometry(const struct raster_field *field);
bool field_is_gain(enum chip_kind kind, unsigned int field);
bool field_depends_on_board(const struct raster_field *field);
int field_enable_switch(enum chip_kind kind, unsigned int field);
char *field_names(enum chip_kind kind, unsigned int fields);
int chip_kind_with_field(const char *name);
const char *field_suggest_name(const char *name);

#endif
