// SPDX-License-Identifier: GPL-2.0-only

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "base/events.h"
#include "base/report.h"
#include "commands/commands.h"
#include "model/balance.h"
#include "monitor/colorimeter.h"
#include "monitor/status.h"
#include "settings/white-point-change.h"
#include "ui/patterns.h"

/* For the cut-off currents and the high voltage, after a change */
#define SETTLE_MS	250
/* Of those, for a picture that a glitch in sync has taken away */
#define PICTURE_WAITS	12
#define MAX_SECONDS	3600
#define RETRIES		3
/* Less of a loss in luminance than this is not worth a remark. */
#define DIMMER		0.95

/**
 * struct bench - what a run works with
 * @monitor: its chips
 * @amplifier: of those; open
 * @connector: the video output's name, or NULL
 * @screen: that output
 * @meter: on the tube
 * @target: the colour
 * @count: of readings so far
 */
struct bench {
	struct chip_list monitor;
	struct chip *amplifier;
	const char *connector;
	struct screen screen;
	struct colorimeter meter;
	struct xy target;
	unsigned int count;
};

static int set_codes(struct chip *amplifier, const int *codes)
{
	for (unsigned int i = 0; i < NUM_CODES; i++)
		chip_field_control(amplifier, calibration_field(i))->staged = codes[i];

	return chips_commit(&(struct chip_list){ amplifier, 1 });
}

static int check_picture(const struct bench *bench)
{
	struct no_picture_reasons reasons;

	status_explain_no_picture(&bench->monitor, &reasons);

	return reasons.count ? fail("there is no picture: %s", reasons.texts[0]) : 0;
}

/* A reading means nothing if another program has moved a control under it. */
static int check_undisturbed(const struct bench *bench)
{
	struct chip_snapshot before, after;

	chip_snapshot(bench->amplifier, &before);
	if (chip_refresh(bench->amplifier))
		return FAILED;

	chip_snapshot(bench->amplifier, &after);
	for_each_field(KA2504, i) {
		if (before.val[i] != after.val[i])
			return fail("something else has changed %s meanwhile",
				    ka2504_fields[i].name);
	}

	return 0;
}

static int settle(const struct bench *bench)
{
	for (unsigned int waits = 0; waits < PICTURE_WAITS; waits++) {
		if (poll(&(struct pollfd){ bench->meter.signals, POLLIN }, 1, SETTLE_MS))
			return fail("interrupted");
		if (!check_picture(bench))
			return 0;
	}

	return FAILED;
}

/* One during which the picture went is taken again. */
static int read_picture(struct bench *bench, struct sample *sample)
{
	for (unsigned int tries = 0; tries < RETRIES; tries++) {
		if (settle(bench) ||
		    colorimeter_read(&bench->meter, sample->level, &sample->light) ||
		    check_undisturbed(bench))
			return FAILED;
		if (!check_picture(bench))
			return 0;
	}

	return FAILED;
}

static int measure(struct sample *sample, void *data)
{
	struct bench *bench = data;
	const struct pattern window = pattern_window(sample->level);
	const struct light *light = &sample->light;

	if (set_codes(bench->amplifier, sample->codes) ||
	    pattern_show(&window, &bench->screen, bench->connector) || read_picture(bench, sample))
		return FAILED;

	report_text("Reading %2u of at most %d, at %3d %%: x %.4f, y %.4f, Y %6.2f, off by %.4f\n",
		    ++bench->count, MAX_READINGS, sample->level, light_xy(light).x,
		    light_xy(light).y, light->xyz[1], xy_distance(light_xy(light), bench->target));
	fflush(stdout);

	return 0;
}

static json_t *describe(const struct balance *balance, const char *label,
			const struct light *lights)
{
	json_t *list = json_array();

	for (enum grey grey = 0; grey < NUM_GREYS; grey++) {
		struct xy xy = light_xy(&lights[grey]);
		double error = xy_distance(xy, balance->target);
		int level = balance_grey_level(balance, grey);

		report_text("%-6s at %3d %%: x %.4f, y %.4f, Y %6.2f, off by %.4f in u'v'\n", label,
			    level, xy.x, xy.y, lights[grey].xyz[1], error);
		json_array_append_new(list, json_pack("{si sf sf sf sf}", "level", level, "x", xy.x,
						      "y", xy.y, "luminance", lights[grey].xyz[1],
						      "error", error));
	}

	return list;
}

static void report_result(const struct balance *balance)
{
	int limiting = balance_limiting_gun(balance);
	json_t *controls = json_object();

	report_text("\n");
	report_set("before", describe(balance, "Before", balance->before));
	report_set("after", describe(balance, "After", balance->after));
	report_set("readings", json_integer(balance->readings));

	for (unsigned int i = 0; i < NUM_CODES; i++) {
		const char *name = ka2504_fields[calibration_field(i)].name;

		report_text("%s %d%s", name, balance->codes[i],
			    i % NUM_GUNS == NUM_GUNS - 1 ? "\n" : ", ");
		json_object_set_new(controls, name, json_integer(balance->codes[i]));
	}
	report_set("controls", controls);

	if (limiting >= 0 && balance_luminance(balance) < DIMMER)
		report_note("the %s gun is too weak for more, so white has %.0f %% of its luminance",
			    gun_names[limiting], 100 * balance_luminance(balance));
}

static int put_back(struct chip *amplifier, const int *codes, int status)
{
	char cause[512];

	snprintf(cause, sizeof(cause), "%s", status ? last_failure() : "the run has ended");
	for (unsigned int tries = 0; tries < RETRIES; tries++) {
		if (!set_codes(amplifier, codes))
			return !status ? 0 :
			       fail("%s; the gains and cut-offs are as they were", cause);
		poll(NULL, 0, SETTLE_MS);
	}

	return fail("%s; and the amplifier does not take its old values back: rasterctl set red_gain=%d green_gain=%d blue_gain=%d red_cutoff=%d green_cutoff=%d blue_cutoff=%d",
		    cause, codes[0], codes[1], codes[2], codes[3], codes[4], codes[5]);
}

static int run(struct bench *bench, const struct options *options, struct monitor_context *context,
	       int point)
{
	struct balance balance = { bench->target, .measure = measure, .data = bench };
	int start[NUM_CODES], ret;

	for (unsigned int i = 0; i < NUM_CODES; i++)
		start[i] = chip_field_control(bench->amplifier, calibration_field(i))->val;
	memcpy(balance.codes, start, sizeof(start));

	if (screen_acquire(&bench->screen, bench->connector))
		return FAILED;
	balance.dark_level = pattern_window_level(DARK_GREY_LEVEL, bench->screen.colour_bits);

	/* Nothing may end the program while the amplifier has trial values. */
	signal(SIGPIPE, SIG_IGN);
	bench->meter.signals = open_termination_signalfd();

	ret = balance_run(&balance);
	if (ret || options->dry_run)
		ret = put_back(bench->amplifier, start, ret);
	screen_release(&bench->screen);
	if (ret)
		return ret;

	report_result(&balance);
	if (!options->dry_run && calibration_store(context, point))
		return fail("%s; the amplifier keeps the result until the next load",
			    last_failure());

	return 0;
}

static int parse_timeout(const char *text, int *seconds)
{
	long val = COLORIMETER_TIMEOUT_S;

	if (text && (!parse_number(text, &val) || !val || val > MAX_SECONDS))
		return fail_usage("--timeout takes 1 to %d seconds", MAX_SECONDS);

	*seconds = val;

	return 0;
}

/* The context's amplifier is open. */
int white_balance_with_colorimeter(const struct options *options, struct monitor_context *context,
				   int point)
{
	struct bench bench = {
		context->chips, chips_first(&context->chips, KA2504), context_connector(context),
		.meter.command = options->meter, .target = white_point_xy(point),
	};
	int ret = parse_timeout(options->timeout, &bench.meter.seconds);

	if (!ret && !options->dry_run)
		ret = profile_check_editable(context_profile_path(context));

	return ret ?: run(&bench, options, context, point);
}
