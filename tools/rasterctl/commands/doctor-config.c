// SPDX-License-Identifier: GPL-2.0-only
/*
 * The doctor command's checks of config.txt. The firmware drops or cuts a wrong line without a
 * word, so these go through the file by its rules. For the overlays that the tube depends on, they
 * also compare the lines with the device tree that the kernel was given.
 */

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/text.h"
#include "commands/doctor.h"
#include "monitor/overlay.h"
#include "ui/findings.h"

#define DECIMAL_CURE	"write a decimal number and nothing else, then reboot: a leading 0 makes it octal"
#define NO_EFFECT_CURE	FIRMWARE_CURE ". Some parameters need another: see raspberry-pi.rst"
#define COMMENT_CURE	"put the comment on a line of its own, then reboot"

/**
 * struct scope - a dtoverlay line, and so the overlay that the parameters after it go to
 * @line: the line, or NULL for the start of the file
 * @name: the overlay's name; empty if the parameters go to the board itself
 * @overlay: its file
 */
struct scope {
	const struct boot_line *line;
	char *name;
	struct overlay overlay;
};

/**
 * struct setting - one parameter with its value
 * @line: the line that it is on
 * @scope: the scope that it is in
 * @name: its name. The allocation also holds @value.
 * @value: its value, which is "on" if the line gives none
 */
struct setting {
	const struct boot_line *line;
	const struct scope *scope;
	char *name;
	const char *value;
};

/* The scopes and settings on the lines that the firmware may use on this board, in order */
struct review {
	const struct device_tree *tree;
	struct scope *scopes;
	size_t num_scopes;
	struct setting *settings;
	size_t num_settings;
};

#define for_each_scope(review, each)				\
	for (struct scope *each = (review)->scopes;		\
	     each < (review)->scopes + (review)->num_scopes; each++)

#define for_each_setting(review, each)				\
	for (struct setting *each = (review)->settings;		\
	     each < (review)->settings + (review)->num_settings; each++)

/* Returns whether the tube depends on this overlay: it is Raster's, or sets the video mode. */
static bool matters(const struct scope *scope)
{
	return !fnmatch("@(*raster*|vc4-kms-dpi-*)", scope->name, FNM_EXTMATCH | FNM_CASEFOLD);
}

/* Reports a line that the firmware drops. That is only a warning unless it is @serious. */
static void report_dropped(bool serious, const char *id, char *cause, const char *cure)
{
	if (serious)
		report_problem(id, cause, "%s", cure);
	else
		report_warning(id, cause, cure);
}

/* Adds the settings in a @list such as "a=1,b". The last one of a line that is cut is left out. */
static void add_settings(struct review *review, const struct boot_line *line, const char *list)
{
	for (size_t len; *list; list += len + !!list[len]) {
		struct setting setting = { line, &review->scopes[review->num_scopes - 1] };
		char *value;

		len = strcspn(list, ",");
		if (!len || (line->is_cut && !list[len]))
			continue;

		value = xasprintf("%.*s", (int)len, list);
		setting.name = strsep(&value, "=");
		setting.value = value ?: "on";
		review->settings = check_alloc(reallocarray(review->settings,
							    review->num_settings + 1,
							    sizeof(setting)));
		review->settings[review->num_settings++] = setting;
	}
}

static void read_review(struct review *review, const struct boot_config *config)
{
	review->scopes = check_alloc(calloc(config->count + 1, sizeof(*review->scopes)));
	review->scopes[review->num_scopes++].name = xasprintf("%s", "");

	for_each_boot_line(config, line) {
		struct scope *scope = &review->scopes[review->num_scopes];
		size_t len = strcspn(line->value, ",:");

		if (line->use == BOOT_NEVER)
			continue;
		if (boot_line_is_parameters(line))
			add_settings(review, line, line->value);
		if (!boot_line_is_overlay(line))
			continue;

		review->num_scopes++;
		*scope = (struct scope){ line, xasprintf("%.*s", (int)len, line->value) };
		if (len)
			overlay_open(&scope->overlay, config->overlay_prefix, scope->name);
		add_settings(review, line, line->value + len + !!line->value[len]);
	}
}

static void free_review(struct review *review)
{
	for_each_scope(review, scope) {
		overlay_close(&scope->overlay);
		free(scope->name);
	}
	for_each_setting(review, setting)
		free(setting->name);
	free(review->scopes);
	free(review->settings);
}

/* Returns an overlay of the file that has the parameter @name; one that matters, if any does. */
static const struct scope *find_owner(const struct review *review, const char *name)
{
	const struct scope *owner = NULL;
	struct parameter parameter;

	for_each_scope(review, scope) {
		if (overlay_find_parameter(&scope->overlay, name, &parameter) &&
		    (!owner || matters(scope)))
			owner = scope;
	}

	return owner;
}

/*
 * Returns whether @setting may go to an overlay other than its scope's. That is so if the firmware
 * may skip the scope's line but not the setting's, or if a HAT has loaded one before the first
 * line.
 */
static bool scope_is_in_doubt(const struct setting *setting)
{
	const struct boot_line *line = setting->scope->line;

	if (!line)
		return !access(DEVICE_TREE "/hat", F_OK);

	return line->use == BOOT_MAYBE && strcmp(line->filter, setting->line->filter);
}

/* Reports a setting whose name neither its overlay nor the board has. */
static void check_unknown_name(const struct review *review, const struct setting *setting)
{
	const struct scope *scope = setting->scope, *owner = find_owner(review, setting->name);
	bool serious = matters(scope) || (owner && matters(owner));
	char *names = NULL, *cure;

	/* A missing overlay has its own finding, and takes its parameters with it. */
	if (scope_is_in_doubt(setting) || (scope->overlay.error && !owner) ||
	    (!serious && !base_parameters_are_known()))
		return;

	if (scope->overlay.blob)
		names = overlay_list_parameters(&scope->overlay);
	if (owner)
		cure = xasprintf("move it to directly below dtoverlay=%s, then reboot",
				 owner->name);
	else if (strchr(setting->name, '#'))
		cure = xasprintf(COMMENT_CURE);
	else
		cure = xasprintf("correct the name, with no spaces around it, then reboot%s%s",
				 names ? "; the overlay has " : "", names ?: "");

	report_dropped(serious, "parameter-not-applied",
		       xasprintf("%s: %s=%s is not in force: %s has no parameter '%s'",
				 setting->line->place, setting->name, setting->value,
				 scope->name[0] ? scope->name : "the board", setting->name),
		       cure);
	free(cure);
	free(names);
}

/* Returns whether @setting is known to be the one that the firmware uses for its parameter. */
static bool is_final(const struct review *review, const struct setting *setting)
{
	for_each_setting(review, later) {
		if (later > setting && later->scope == setting->scope &&
		    !strcmp(later->name, setting->name))
			return false;
	}

	return setting->line->use == BOOT_ALWAYS && setting->scope->line->use == BOOT_ALWAYS;
}

/* Returns whether a value for a cell means what it seems to: "on" means 1, and 010 means 8. */
static bool is_plain_number(const char *value)
{
	return !fnmatch("@(*(0)[0-7]|[1-9]*([0-9])|0[xX]+([0-9a-fA-F]))", value, FNM_EXTMATCH);
}

static void check_setting(const struct review *review, const struct setting *setting)
{
	const struct scope *scope = setting->scope;
	struct parameter parameter;
	const char *cure = NULL;
	bool serious = false;
	uint64_t number;
	bool is_number = parameter_parse_value(setting->value, &number);

	if (overlay_find_parameter(&scope->overlay, setting->name, &parameter)) {
		serious = matters(scope);
	} else if (!base_find_parameter(setting->name, &parameter)) {
		check_unknown_name(review, setting);
		return;
	}

	if (parameter.needs_number && !is_number && strchr(setting->value, '#'))
		cure = COMMENT_CURE;
	else if (serious && parameter.sets_cell && !is_plain_number(setting->value))
		cure = DECIMAL_CURE;
	else if (parameter.needs_number && !is_number)
		cure = "write a number, on or off, and nothing else, then reboot";
	else if (serious && is_final(review, setting) &&
		 doctor_overlay_is_applied(review->tree, scope->name) &&
		 !parameter_is_in_force(&parameter, number, review->tree))
		cure = NO_EFFECT_CURE;

	if (cure)
		report_dropped(serious, "parameter-not-applied",
			       xasprintf("%s: %s=%s is not in force", setting->line->place,
					 setting->name, setting->value),
			       cure);
}

/* Reports a line that is cut, or whose key looks like a slip. The firmware has too many to list. */
static void check_line(const struct review *review, const struct boot_line *line)
{
	const struct scope *owner = find_owner(review, line->key);

	if (line->is_cut)
		report_problem("line-too-long",
			       xasprintf("%s: the firmware cuts this line at %d characters",
					 line->place, CONFIG_LINE_LIMIT),
			       "shorten it, then reboot; an overlay's last parameters can go on a dtparam= line below it");

	if (line->error)
		report_warning("line-dropped", xasprintf("%s: %s", line->place, line->error),
			       "correct the name or the file, or remove the line");
	else if (owner && matters(owner))
		report_problem("line-dropped",
			       xasprintf("%s: the firmware ignores this line: %s is a parameter of %s",
					 line->place, line->key, owner->name),
			       "begin the line with dtparam=, then reboot");
	else if (!boot_line_is_overlay(line) && !boot_line_is_parameters(line) &&
		 !fnmatch("@(dt!(debug)|*[!a-z0-9_:.-]*)", line->key, FNM_EXTMATCH | FNM_CASEFOLD))
		report_dropped(strcasestr(line->key, "dt"), "line-dropped",
			       xasprintf("%s: the firmware ignores this line: it knows no '%s'",
					 line->place, line->key),
			       "correct the first word, and type it anew if it was pasted; then reboot");
}

/* Reports an overlay that the firmware cannot load. doctor-overlays.c covers Raster's own. */
static void check_scope(const struct scope *scope)
{
	if (scope->overlay.error && !doctor_overlay_is_ours(scope->name))
		report_dropped(matters(scope), "overlay-not-applied",
			       xasprintf("%s: '%s' was not applied: %s", scope->line->place,
					 scope->name, scope->overlay.error),
			       strchr(scope->name, '#') ? COMMENT_CURE :
			       "correct the name, with no spaces around it and no .dtbo, then reboot");
}

static bool has_line(const char *text, const char *wanted)
{
	char *copy = xasprintf("%s", text), *rest = copy, *line;
	char *normal = xasprintf("%s", wanted);

	text_normalize(normal);
	while ((line = text_next_line(&rest))) {
		text_normalize(line);
		if (!strcmp(line, normal))
			break;
	}
	free(normal);
	free(copy);

	return line;
}

/* Reports the first line that matters and that the next kernel update will remove. */
static void check_generated_file(const struct review *review, const struct boot_config *config)
{
	char *custom = text_read(CONFIG_CUSTOM_FILE, "a config.txt");
	const struct scope *scope = review->scopes;

	for_each_boot_line(config, line) {
		if (scope + 1 < review->scopes + review->num_scopes && scope[1].line == line)
			scope++;
		if (matters(scope) && !has_line(custom ?: "", line->text)) {
			report_problem("config-generated",
				       xasprintf("%s: the next kernel update removes this line",
						 line->place),
				       "put all of Raster's lines into " CONFIG_CUSTOM_FILE ", then: sudo update-initramfs -u -k all");
			break;
		}
	}
	free(custom);
}

void doctor_check_config(const struct device_tree *tree, const struct boot_config *config)
{
	struct review review = { tree };

	if (config->error)
		report_problem("config-unreadable", xasprintf("%s", config->error),
			       "run this as root if you may not read the file; otherwise save it as plain ASCII, then reboot");

	read_review(&review, config);
	for_each_boot_line(config, line) {
		if (line->use != BOOT_NEVER)
			check_line(&review, line);
	}
	for_each_scope(&review, scope)
		check_scope(scope);
	for_each_setting(&review, setting)
		check_setting(&review, setting);
	if (config->is_generated)
		check_generated_file(&review, config);
	free_review(&review);
}
