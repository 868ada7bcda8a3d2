// SPDX-License-Identifier: GPL-2.0-only
/* rasterctl: parses the command line and runs one command. */

#include <fnmatch.h>
#include <getopt.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "commands/commands.h"
#include "display/timings.h"

/**
 * struct command - one command of rasterctl
 * @name: its name on the command line
 * @run: runs it
 * @option_letters: the letters in option_specs[] of the options that it accepts, besides --json
 * @min_args: the least number of arguments
 * @max_args: the greatest number of arguments
 * @usage: the synopsis of its arguments, for the help
 * @summary: what it does, in one line
 * @example: the arguments of an example
 */
struct command {
	const char *name;
	int (*run)(const struct options *options, struct chip_list *chips);
	const char *option_letters;
	int min_args;
	int max_args;
	const char *usage;
	const char *summary;
	const char *example;
};

static const struct command commands[] = {
	{ "list", cmd_list, "d", 0, 0, "", "list the monitors and their chips", "--json" },
	{ "status", cmd_status, "d", 0, 0, "", "show lock, sync, X-ray, and why the screen is dark",
	  "--device i2c-1" },
	{ "get", cmd_get, "d", 0, INT_MAX, "[NAME...]", "show controls and what their codes mean",
	  "contrast v_size" },
	{ "set", cmd_set, "d", 1, INT_MAX, "NAME=VALUE...",
	  "change controls: 128, 0x80, on, +5, -5, 50%, default", "v_size=+5 contrast=75%" },
	{ "tune", cmd_tune, "dCP", 0, 0, "[--profile FILE]",
	  "adjust the controls interactively in a terminal", "" },
	{ "menu", cmd_menu, "dCPLU", 0, 0,
	  "[--modeline TIMINGS]... [--input DEVICE]... [--profile FILE]",
	  "adjust with an on-screen menu and four buttons", "--modeline '" MODELINE_EXAMPLE "'" },
	{ "pattern", cmd_pattern, "C", 1, 2, "NAME [LEVEL]", "draw a test pattern on the display",
	  "crosshatch" },
	{ "degauss", cmd_degauss, "d", 0, 0, "", "pulse the degauss coil", "" },
	{ "white", cmd_white, "dCPFNXT", 1, 1,
	  "TARGET [--from WHITE | --meter COMMAND [--timeout SECONDS]] [--profile FILE] [--dry-run]",
	  "set the white point (9300, D65 or X,Y); --meter uses a colorimeter", "9300" },
	{ "gray", cmd_gray, "dOR", 0, 0, "[--offset MV] [--range MV]",
	  "set an ADD8502's offset (flicker) and range; show its levels",
	  "--offset 2450 --range 4600" },
	{ "save", cmd_save, "dCMBAY", 0, 2,
	  "[--mode [MODE] | --as NAME | --base] [--factory | FILE]",
	  "save your changes; --mode: for this signal only; --as: as a preset", "--mode" },
	{ "load", cmd_load, "dCSIH", 0, 1, "[--service] [--if-saved] [FILE], or --hotplug",
	  "apply the saved settings, or those in a file", "arcade.ini" },
	{ "restore", cmd_restore, "dCY", 0, 1, "[--factory | FILE]",
	  "replace the profile with its backup, its factory copy or a file", "backup.ini" },
	{ "modes", cmd_modes, "dCPD", 0, INT_MAX, "[--delete SECTION] [--profile FILE]",
	  "list the saved modes, signals and presets; * marks those in use",
	  "--delete 640x480@60" },
	{ "use", cmd_use, "dCPZ", 0, 1, "NAME | --none [--profile FILE]",
	  "apply a preset in every mode, until the next 'use' or a reboot", "fighter" },
	{ "diff", cmd_diff, "dC", 0, 1, "[FILE]", "compare the controls with the saved settings",
	  "" },
	{ "reset", cmd_reset, "dS", 0, 0, "[--service]", "set the controls to their defaults", "" },
	{ "check", cmd_check, "", 1, 1, "FILE", "check a profile, and print it in canonical form",
	  "arcade.ini" },
	{ "import", cmd_import, "EoM", 1, INT_MAX,
	  "CAPTURE [--edid FILE] [-o PROFILE [--mode SIGNAL]]",
	  "read the original settings from a capture of the monitor's I2C bus",
	  "capture.csv --edid edid.bin -o factory.ini" },
	{ "preview", cmd_preview, "dPo", 0, 0, "[--profile FILE] -o OUT.png",
	  "draw a simulation of the screen as a PNG file",
	  "--profile arcade.ini -o arcade.png" },
	{ "watch", cmd_watch, "dCP", 0, 0, "[--profile FILE]",
	  "apply saved settings when the signal changes; log state and faults", "--json" },
	{ "doctor", cmd_doctor, "G", 0, 0, "[--report]",
	  "find faults in the set-up; --report: all that a bug report needs", "--report" },
};

/**
 * struct option_spec - one option
 * @option: its description for getopt_long(), whose value is its letter
 * @offset: where in struct options its value goes: a bool if it takes none, otherwise a string
 * @max_count: for an option that may be repeated: how many strings the array there takes
 */
struct option_spec {
	struct option option;
	size_t offset;
	unsigned int max_count;
};

#define OPTION(name, letter, argument, member, ...)		\
	{ { name, argument##_argument, NULL, letter },		\
	  offsetof(struct options, member), __VA_ARGS__ }

static const struct option_spec option_specs[] = {
	OPTION("device", 'd', required, devices, MAX_DEVICE_OPTIONS),
	OPTION("connector", 'C', required, connector),
	OPTION("profile", 'P', required, profile),
	OPTION("output", 'o', required, output),
	OPTION("offset", 'O', required, offset),
	OPTION("range", 'R', required, range),
	OPTION("from", 'F', required, from),
	OPTION("service", 'S', no, service),
	OPTION("mode", 'M', optional, mode_name),
	OPTION("base", 'B', no, base),
	OPTION("as", 'A', required, as),
	OPTION("delete", 'D', required, delete),
	OPTION("edid", 'E', required, edid),
	OPTION("meter", 'X', required, meter),
	OPTION("timeout", 'T', required, timeout),
	OPTION("modeline", 'L', required, modelines, MAX_MODELINES),
	OPTION("input", 'U', required, inputs, MAX_INPUTS),
	OPTION("factory", 'Y', no, factory),
	OPTION("hotplug", 'H', no, hotplug),
	OPTION("none", 'Z', no, none),
	OPTION("if-saved", 'I', no, if_saved),
	OPTION("dry-run", 'N', no, dry_run),
	OPTION("report", 'G', no, report),
	OPTION("json", 'j', no, json),
	OPTION("help", 'h', no, help),
	OPTION("version", 'V', no, version),
};

#define for_each_option(each)					\
	for (const struct option_spec *each = option_specs;	\
	     each < option_specs + ARRAY_SIZE(option_specs); each++)

static void print_help(const struct command *command)
{
	if (command) {
		printf("Usage: rasterctl %s %s\n  %s\n\nExample:\n  rasterctl %s %s\n",
		       command->name, command->usage, command->summary, command->name,
		       command->example);
		puts("\n'man rasterctl' has the details.");
		return;
	}

	puts("Usage: rasterctl [OPTION...] COMMAND [ARGUMENT...]\n"
	     "Adjusts, saves and restores KA2504, KB2512 and ADD8502 display chips.\n");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-9s %s\n", commands[i].name, commands[i].summary);

	puts("\nOptions:\n"
	     "  -d, --device NAME   the monitor to act on, where there are several\n"
	     "  --connector NAME    the video output that feeds the monitor, such as VGA-1\n"
	     "  -j, --json          report in JSON\n"
	     "  -h, --help          show this help, or a command's: rasterctl save --help\n"
	     "  -V, --version       show the version\n"
	     "\nExamples:\n"
	     "  rasterctl status\n"
	     "  rasterctl set v_size=+5 keystone=30 contrast=75%\n"
	     "  rasterctl preview -o screen.png\n"
	     "  rasterctl save\n"
	     "\nExit status: 0 on success, 1 on failure, 2 on wrong usage.");
}

/* Stores optarg, or true, as the value of the option @spec. */
static int store_option(struct options *options, const struct option_spec *spec)
{
	void *member = (char *)options + spec->offset;
	const char **strings = member;
	unsigned int count = 0;

	if (spec->option.has_arg == no_argument) {
		*(bool *)member = true;
		return 0;
	}

	while (spec->max_count && strings[count])
		count++;
	if (count && count == spec->max_count)
		return fail_usage("too many --%s options", spec->option.name);

	strings[count] = optarg;

	return 0;
}

/*
 * Keeps getopt from reading a signal's sync polarities as options, by putting a space in front of
 * them. An example is "modes --delete 31.47kHz 525lines -h -v".
 */
static void protect_polarities(char **argv)
{
	static char escaped[][8] = { " -h", " -v", " -hsync", " -vsync" };
	bool in_signal = false;

	for (; *argv; argv++) {
		for (size_t i = 0; in_signal && i < ARRAY_SIZE(escaped); i++) {
			if (!strcasecmp(*argv, escaped[i] + 1))
				*argv = escaped[i];
		}
		in_signal = (in_signal && strchr(" +", **argv)) ||
			    !fnmatch("*lines", *argv, FNM_CASEFOLD);
	}
}

/*
 * Fills in @options, and sets given[letter] for each option that was given. Parsing goes on after
 * an error, so that a later --json still decides how the error is reported.
 */
static int parse_options(int argc, char **argv, struct options *options, bool *given)
{
	struct option long_options[ARRAY_SIZE(option_specs) + 1] = { };
	int letter, ret = 0;

	for_each_option(spec)
		long_options[spec - option_specs] = spec->option;

	protect_polarities(argv + 1);
	while ((letter = getopt_long(argc, argv, ":d:o:jhV", long_options, NULL)) != -1) {
		given[letter] = true;
		if (letter == ':')
			ret = fail_usage("%s needs a value", argv[optind - 1]);
		else if (letter == '?')
			ret = fail_usage("unknown option %s; try 'rasterctl --help'",
					 argv[optind - 1]);

		for_each_option(spec) {
			if (spec->option.val == letter && store_option(options, spec))
				ret = BAD_USAGE;
		}
	}

	options->mode = given['M'];
	options->args = argv + optind + 1;
	options->count = argc - optind - 1;

	return ret;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(commands[i].name, name))
			return &commands[i];
	}

	return NULL;
}

static int check_usage(const struct command *command, const struct options *options,
		       const bool *given)
{
	for_each_option(spec) {
		const struct option *option = &spec->option;

		if (given[option->val] && option->val != 'j' &&
		    !strchr(command->option_letters, option->val))
			return fail_usage("%s does not take --%s", command->name, option->name);
	}

	if (options->count < command->min_args || options->count > command->max_args)
		return fail_usage("usage: rasterctl %s %s", command->name, command->usage);

	return 0;
}

/* Runs the command @name, which is NULL if the user gave none. */
static int run_command(const char *name, const struct options *options, const bool *given)
{
	const struct command *command = find_command(name);
	struct chip_list chips = { };
	int ret;

	if (!name)
		return fail_usage("no command; try 'rasterctl --help'");
	if (!command)
		return fail_usage("unknown command '%s'; try 'rasterctl --help'", name);

	ret = check_usage(command, options, given);
	if (ret)
		return ret;

	ret = command->run(options, &chips);
	chips_free(&chips);

	return ret;
}

int main(int argc, char **argv)
{
	bool given[UCHAR_MAX + 1] = { };
	struct options options = { };
	const char *name;
	int ret;

	/* Exceeding a file size limit must make a save fail, not kill the program halfway. */
	signal(SIGXFSZ, SIG_IGN);

	ret = parse_options(argc, argv, &options, given);
	name = argv[optind];

	if (!ret && options.version) {
		puts("rasterctl " VERSION);
		return report_end(0);
	}

	if (!ret && (options.help || (name && !strcmp(name, "help")))) {
		const struct command *command = find_command(name);

		/* In "rasterctl help save", the command is the first argument. */
		if (name && !command)
			command = find_command(options.args[0]);
		print_help(command);
		return report_end(0);
	}

	report_begin(options.json);
	if (!ret)
		ret = run_command(name, &options, given);

	return report_end(ret);
}
