/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands, and the options that main() parses for them. */

#ifndef RASTERCTL_COMMANDS_H
#define RASTERCTL_COMMANDS_H

#include <stdbool.h>

#include "base/report.h"
#include "monitor/chip-list.h"
#include "settings/engine.h"

#define MAX_MODELINES	16
#define MAX_INPUTS	16

/*
 * The parsed command line. Each member is named for its option, and a string is NULL if the option
 * was not given. The arrays end with NULL. @mode_name is the value of --mode=MODE. @args are the
 * @count words after the command's name.
 */
struct options {
	const char *devices[MAX_DEVICE_OPTIONS + 1];
	const char *connector;
	const char *profile;
	const char *output;
	const char *offset;
	const char *range;
	const char *from;
	const char *mode_name;
	const char *as;
	const char *delete;
	const char *edid;
	const char *meter;
	const char *timeout;
	const char *modelines[MAX_MODELINES + 1];
	const char *inputs[MAX_INPUTS + 1];
	bool json;
	bool service;
	bool mode;
	bool base;
	bool none;
	bool if_saved;
	bool hotplug;
	bool factory;
	bool dry_run;
	bool report;
	bool help;
	bool version;
	char **args;
	int count;
};

/* Each command returns 0, FAILED or BAD_USAGE. It fills in @chips, and main() frees them. */
int cmd_list(const struct options *options, struct chip_list *chips);
int cmd_status(const struct options *options, struct chip_list *chips);
int cmd_get(const struct options *options, struct chip_list *chips);
int cmd_set(const struct options *options, struct chip_list *chips);
int cmd_gray(const struct options *options, struct chip_list *chips);
int cmd_white(const struct options *options, struct chip_list *chips);
int cmd_save(const struct options *options, struct chip_list *chips);
int cmd_load(const struct options *options, struct chip_list *chips);
int cmd_restore(const struct options *options, struct chip_list *chips);
int cmd_modes(const struct options *options, struct chip_list *chips);
int cmd_use(const struct options *options, struct chip_list *chips);
int cmd_degauss(const struct options *options, struct chip_list *chips);
int cmd_diff(const struct options *options, struct chip_list *chips);
int cmd_reset(const struct options *options, struct chip_list *chips);
int cmd_check(const struct options *options, struct chip_list *chips);
int cmd_import(const struct options *options, struct chip_list *chips);
int cmd_preview(const struct options *options, struct chip_list *chips);
int cmd_pattern(const struct options *options, struct chip_list *chips);
int cmd_tune(const struct options *options, struct chip_list *chips);
int cmd_watch(const struct options *options, struct chip_list *chips);
int cmd_doctor(const struct options *options, struct chip_list *chips);

#if defined(HAVE_FREETYPE2) && defined(HAVE_LIBEVDEV)
int cmd_menu(const struct options *options, struct chip_list *chips);
#else
static inline int cmd_menu(const struct options *options, struct chip_list *chips)
{
	return fail("this rasterctl was built without the menu, which needs FreeType and libevdev");
}
#endif

/* Runs 'white --meter' for cmd_white(); see white-meter.c. */
int white_balance_with_colorimeter(const struct options *options, struct engine *engine,
				   int point);

#endif
