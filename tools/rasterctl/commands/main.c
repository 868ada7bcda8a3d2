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

/* @takes has the letter of each option below that applies, besides --json. */
static const struct command {
	const char *name;
	int (*run)(const struct options *options, struct chip_list *chips);
	const char *takes;
	int min_args;
	int max_args;
	const char *usage;
	const char *summary;
	const char *example;
} commands[] = {
	{ "list", cmd_list, "d", 0, 0, "", "name every monitor and chip", "--json" },
	{ "status", cmd_status, "d", 0, 0, "", "show lock, sync, X-ray, and why the screen is dark",
	  "--device i2c-1" },
	{ "get", cmd_get, "d", 0, INT_MAX, "[NAME...]", "show controls and what their codes mean",
	  "contrast v_size" },
	{ "set", cmd_set, "d", 1, INT_MAX, "NAME=VALUE...",
	  "change controls: 128, 0x80, on, +5, -5, 50%, default", "v_size=+5 contrast=75%" },
	{ "tune", cmd_tune, "dCP", 0, 0, "[--profile FILE]",
	  "adjust by eye, on a full-screen panel", "" },
	{ "menu", cmd_menu, "dCPLU", 0, 0,
	  "[--modeline TIMINGS]... [--input DEVICE]... [--profile FILE]",
	  "adjust on the tube itself, with four buttons", "--modeline '" MODELINE_EXAMPLE "'" },
	{ "pattern", cmd_pattern, "C", 1, 2, "NAME [LEVEL]", "draw a test pattern on the display",
	  "crosshatch" },
	{ "degauss", cmd_degauss, "d", 0, 0, "", "pulse the degauss coil", "" },
	{ "white", cmd_white, "dCPFNXT", 1, 1,
	  "TARGET [--from WHITE | --meter COMMAND [--timeout SECONDS]] [--profile FILE] [--dry-run]",
	  "move to a white: 9300, D65 or X,Y; --meter: measure and balance it", "9300" },
	{ "gray", cmd_gray, "dOR", 0, 0, "[--offset MV] [--range MV]",
	  "trim an ADD8502's flicker and range; show its levels", "--offset 2450 --range 4600" },
	{ "save", cmd_save, "dCMBAY", 0, 2,
	  "[--mode [MODE] | --as NAME | --base] [--factory | FILE]",
	  "store the settings; --mode: for this signal; --as: as a preset", "--mode" },
	{ "load", cmd_load, "dCSIH", 0, 1, "[--service] [--if-saved] [FILE], or --hotplug",
	  "apply stored settings", "arcade.ini" },
	{ "restore", cmd_restore, "dCY", 0, 1, "[--factory | FILE]",
	  "go back to the last profile, the factory's or a copy, whole", "backup.ini" },
	{ "modes", cmd_modes, "dCPD", 0, INT_MAX, "[--delete SECTION] [--profile FILE]",
	  "list the saved modes, signals and presets; * applies now", "--delete 640x480@60" },
	{ "use", cmd_use, "dCPZ", 0, 1, "NAME | --none [--profile FILE]",
	  "lay a preset over every mode, until the next use or boot", "fighter" },
	{ "diff", cmd_diff, "dC", 0, 1, "[FILE]", "compare the chips with stored settings", "" },
	{ "reset", cmd_reset, "dS", 0, 0, "[--service]", "return to the defaults", "" },
	{ "check", cmd_check, "", 1, 1, "FILE", "print a profile in canonical form, or its fault",
	  "arcade.ini" },
	{ "import", cmd_import, "Eo", 1, 1, "CAPTURE [--edid FILE] [-o PROFILE]",
	  "take the original settings from a capture of the monitor's bus",
	  "capture.csv --edid edid.bin -o factory.ini" },
	{ "preview", cmd_preview, "dPo", 0, 0, "[--profile FILE] -o OUT.png",
	  "draw a model of what the screen would show", "--profile arcade.ini -o arcade.png" },
	{ "watch", cmd_watch, "dCP", 0, 0, "[--profile FILE]",
	  "apply each signal's settings; log lock and X-ray", "--json" },
	{ "doctor", cmd_doctor, "", 0, 0, "", "find faults in the set-up, and their cures", "" },
};

static const struct option long_options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "connector", required_argument, NULL, 'C' },
	{ "profile", required_argument, NULL, 'P' },
	{ "output", required_argument, NULL, 'o' },
	{ "offset", required_argument, NULL, 'O' },
	{ "range", required_argument, NULL, 'R' },
	{ "from", required_argument, NULL, 'F' },
	{ "service", no_argument, NULL, 'S' },
	{ "mode", optional_argument, NULL, 'M' },
	{ "base", no_argument, NULL, 'B' },
	{ "as", required_argument, NULL, 'A' },
	{ "delete", required_argument, NULL, 'D' },
	{ "edid", required_argument, NULL, 'E' },
	{ "meter", required_argument, NULL, 'X' },
	{ "timeout", required_argument, NULL, 'T' },
	{ "modeline", required_argument, NULL, 'L' },
	{ "input", required_argument, NULL, 'U' },
	{ "factory", no_argument, NULL, 'Y' },
	{ "hotplug", no_argument, NULL, 'H' },
	{ "none", no_argument, NULL, 'Z' },
	{ "if-saved", no_argument, NULL, 'I' },
	{ "dry-run", no_argument, NULL, 'N' },
	{ "json", no_argument, NULL, 'j' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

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
	     "  --connector NAME    the video output that feeds it, such as VGA-1\n"
	     "  -j, --json          report in JSON\n"
	     "  -h, --help          this, or a command's arguments: rasterctl save --help\n"
	     "  -V, --version\n"
	     "\nExamples:\n"
	     "  rasterctl status\n"
	     "  rasterctl set v_size=+5 keystone=30 contrast=75%\n"
	     "  rasterctl preview -o screen.png\n"
	     "  rasterctl save\n"
	     "\nExit status: 0 on success, 1 on failure, 2 on wrong usage.");
}

/* For an option that may be repeated */
static int take_another(const char **list, unsigned int max, const char *name)
{
	unsigned int count = 0;

	while (list[count])
		count++;
	if (count == max)
		return fail_usage("too many --%s options", name);

	list[count] = optarg;

	return 0;
}

static int take_option(struct options *options, int letter)
{
	switch (letter) {
	case 'd':
		return take_another(options->devices, MAX_DEVICE_OPTIONS, "device");
	case 'L':
		return take_another(options->modelines, MAX_MODELINES, "modeline");
	case 'U':
		return take_another(options->inputs, MAX_INPUTS, "input");
	case 'X':
		options->meter = optarg;
		break;
	case 'T':
		options->timeout = optarg;
		break;
	case 'C':
		options->connector = optarg;
		break;
	case 'P':
		options->profile = optarg;
		break;
	case 'o':
		options->output = optarg;
		break;
	case 'O':
		options->offset = optarg;
		break;
	case 'R':
		options->range = optarg;
		break;
	case 'M':
		options->mode_name = optarg;
		break;
	case 'A':
		options->as = optarg;
		break;
	case 'D':
		options->delete = optarg;
		break;
	case 'E':
		options->edid = optarg;
		break;
	case 'F':
		options->from = optarg;
		break;
	}

	return 0;
}

/* In "modes --delete 31.47kHz 525lines -h -v" the last two are no options. */
static void shield_polarities(char **argv)
{
	static char shielded[][8] = { " -h", " -v", " -hsync", " -vsync" };
	bool in_signal = false;

	for (; *argv; argv++) {
		for (size_t i = 0; in_signal && i < ARRAY_SIZE(shielded); i++) {
			if (!strcasecmp(*argv, shielded[i] + 1))
				*argv = shielded[i];
		}
		in_signal = (in_signal && strchr(" +", **argv)) ||
			    !fnmatch("*lines", *argv, FNM_CASEFOLD);
	}
}

/* @given is indexed by letter. */
static int parse_options(int argc, char **argv, struct options *options, bool *given)
{
	int letter, ret = 0;

	shield_polarities(argv + 1);
	while ((letter = getopt_long(argc, argv, ":d:o:jhV", long_options, NULL)) != -1) {
		given[letter] = true;
		if (letter == ':')
			ret = fail_usage("%s needs a value", argv[optind - 1]);
		else if (letter == '?')
			ret = fail_usage("unknown option %s; try 'rasterctl --help'",
					 argv[optind - 1]);
		else
			ret = take_option(options, letter) ?: ret;
	}

	options->json = given['j'];
	options->service = given['S'];
	options->mode = given['M'];
	options->base = given['B'];
	options->none = given['Z'];
	options->if_saved = given['I'];
	options->hotplug = given['H'];
	options->factory = given['Y'];
	options->dry_run = given['N'];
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
	for (const struct option *option = long_options; option->name; option++) {
		if (given[option->val] && option->val != 'j' &&
		    !strchr(command->takes, option->val))
			return fail_usage("%s does not take --%s", command->name, option->name);
	}

	if (options->count < command->min_args || options->count > command->max_args)
		return fail_usage("usage: rasterctl %s %s", command->name, command->usage);

	return 0;
}

int main(int argc, char **argv)
{
	const struct command *command;
	bool given[UCHAR_MAX + 1] = { };
	struct options options = { };
	struct chip_list chips = { };
	const char *name;
	int ret;

	/* A file size limit must fail a save, not end it halfway. */
	signal(SIGXFSZ, SIG_IGN);

	ret = parse_options(argc, argv, &options, given);
	name = argv[optind];
	command = find_command(name);

	if (!ret && given['V']) {
		puts("rasterctl " VERSION);
		return report_end(0);
	}

	if (!ret && (given['h'] || (name && !strcmp(name, "help")))) {
		print_help(command ?: find_command(name ? options.args[0] : NULL));
		return report_end(0);
	}

	report_begin(options.json);
	if (!ret && !name)
		ret = fail_usage("no command; try 'rasterctl --help'");
	else if (!ret && !command)
		ret = fail_usage("unknown command '%s'; try 'rasterctl --help'", name);
	else if (!ret)
		ret = check_usage(command, &options, given) ?: command->run(&options, &chips);

	chips_free(&chips);

	return report_end(ret);
}
