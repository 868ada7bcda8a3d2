// SPDX-License-Identifier: GPL-2.0-only
/* The command 'white --meter': balances the gains and cut-offs with a colorimeter. */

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

/* The time for the cut-off currents and the high voltage to settle after a change */
#define SETTLE_MS	250
/* How many times SETTLE_MS to wait for the picture to return after a glitch in sync */
#define PICTURE_WAITS	12
#define MAX_TIMEOUT_S	3600
#define RETRIES		3
/* The user is told if white ends up with less than this fraction of its luminance. */
#define NOTABLE_LUMINANCE	0.95

/**
 * struct meter_session - the state of one run of white --meter
 * @monitor: the monitor's chips
 * @amplifier: the monitor's KA2504, which is open
 * @connector: the name of the video output, or NULL
 * @screen: the video output, which shows the test window
 * @meter: the colorimeter
 * @target: the chromaticity to reach
 * @count: the number of readings so far
 */
struct meter_session {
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

static int check_picture(const struct meter_session *session)
{
	struct no_picture_reasons reasons;

	status_explain_no_picture(&session->monitor, NULL, &reasons);

	return reasons.count ? fail("there is no picture: %s", reasons.list[0].text) : 0;
}

/* Fails if another program has changed a control of the amplifier, which spoils a reading. */
static int check_controls_unchanged(const struct meter_session *session)
{
	struct chip_snapshot before, after;

	chip_snapshot(session->amplifier, &before);
	if (chip_refresh(session->amplifier))
		return FAILED;

	chip_snapshot(session->amplifier, &after);
	for_each_field(KA2504, i) {
		if (before.val[i] != after.val[i])
			return fail("something else has changed %s meanwhile",
				    ka2504_fields[i].name);
	}

	return 0;
}

/* Waits for the picture to settle. Fails if there is no picture, or on a termination signal. */
static int wait_for_picture(const struct meter_session *session)
{
	for (unsigned int waits = 0; waits < PICTURE_WAITS; waits++) {
		if (poll(&(struct pollfd){ session->meter.signal_fd, POLLIN }, 1, SETTLE_MS))
			return fail("interrupted");
		if (!check_picture(session))
			return 0;
	}

	return FAILED;
}

/* Takes one reading from the colorimeter, and repeats it if the picture was lost meanwhile. */
static int take_reading(struct meter_session *session, struct reading *reading)
{
	for (unsigned int tries = 0; tries < RETRIES; tries++) {
		if (wait_for_picture(session) ||
		    colorimeter_read(&session->meter, reading->level, &reading->light) ||
		    check_controls_unchanged(session))
			return FAILED;
		if (!check_picture(session))
			return 0;
	}

	return FAILED;
}

/* Sets the codes and the grey level of @reading, and measures the light. balance_run() calls it. */
static int measure_reading(struct reading *reading, void *data)
{
	struct meter_session *session = data;
	const struct pattern window = pattern_window(reading->level);
	const struct tristimulus *light = &reading->light;

	if (set_codes(session->amplifier, reading->codes) ||
	    pattern_show(&window, &session->screen, session->connector) ||
	    take_reading(session, reading))
		return FAILED;

	report_text("Reading %2u of at most %d, at %3d %%: x %.4f, y %.4f, Y %6.2f, off by %.4f\n",
		    ++session->count, MAX_READINGS, reading->level, light_xy(light).x,
		    light_xy(light).y, light->xyz[1],
		    xy_distance(light_xy(light), session->target));
	fflush(stdout);

	return 0;
}

/* Prints the readings @lights, one for each grey level, and returns them as a new JSON array. */
static json_t *report_greys(const struct balance *balance, const char *label,
			    const struct tristimulus *lights)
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
	report_set("before", report_greys(balance, "Before", balance->before));
	report_set("after", report_greys(balance, "After", balance->after));
	report_set("readings", json_integer(balance->readings));

	for (unsigned int i = 0; i < NUM_CODES; i++) {
		const char *name = ka2504_fields[calibration_field(i)].name;

		report_text("%s %d%s", name, balance->codes[i],
			    i % NUM_GUNS == NUM_GUNS - 1 ? "\n" : ", ");
		json_object_set_new(controls, name, json_integer(balance->codes[i]));
	}
	report_set("controls", controls);

	if (limiting >= 0 && balance_luminance_ratio(balance) < NOTABLE_LUMINANCE)
		report_note("the %s gun is too weak for more, so white has %.0f %% of its luminance",
			    gun_names[limiting], 100 * balance_luminance_ratio(balance));
}

/*
 * Writes the original @codes back to the amplifier. @status is the result of the run. Returns 0
 * only if both the run and this write succeeded; otherwise the message says what the chip has.
 */
static int restore_codes(struct chip *amplifier, const int *codes, int status)
{
	char cause[512];

	snprintf(cause, sizeof(cause), "%s", status ? last_failure() : "the run has ended");
	for (unsigned int tries = 0; tries < RETRIES; tries++) {
		if (!set_codes(amplifier, codes)) {
			if (!status)
				return 0;

			return fail("%s; the gains and cut-offs are as they were", cause);
		}
		poll(NULL, 0, SETTLE_MS);
	}

	return fail("%s; and the amplifier does not take its old values back: rasterctl set red_gain=%d green_gain=%d blue_gain=%d red_cutoff=%d green_cutoff=%d blue_cutoff=%d",
		    cause, codes[0], codes[1], codes[2], codes[3], codes[4], codes[5]);
}

static int run_balance(struct meter_session *session, const struct options *options,
		       struct engine *engine, int point)
{
	struct balance balance = { session->target, .measure = measure_reading, .data = session };
	int old_codes[NUM_CODES], ret;

	for (unsigned int i = 0; i < NUM_CODES; i++)
		old_codes[i] = chip_field_control(session->amplifier, calibration_field(i))->val;
	memcpy(balance.codes, old_codes, sizeof(old_codes));

	if (screen_acquire(&session->screen, session->connector))
		return FAILED;
	balance.dark_level = pattern_window_level(DARK_GREY_LEVEL, session->screen.colour_bits);

	/* No signal may kill the program while the amplifier has trial values. */
	signal(SIGPIPE, SIG_IGN);
	session->meter.signal_fd = open_termination_signalfd();

	ret = balance_run(&balance);
	if (ret || options->dry_run)
		ret = restore_codes(session->amplifier, old_codes, ret);
	screen_release(&session->screen);
	if (ret)
		return ret;

	report_result(&balance);
	if (!options->dry_run && calibration_store(engine, point))
		return fail("%s; the amplifier keeps the result until the next load",
			    last_failure());

	return 0;
}

static int parse_timeout(const char *text, int *seconds)
{
	long val = COLORIMETER_TIMEOUT_S;

	if (text && (!parse_number(text, &val) || !val || val > MAX_TIMEOUT_S))
		return fail_usage("--timeout takes 1 to %d seconds", MAX_TIMEOUT_S);

	*seconds = val;

	return 0;
}

/*
 * Balances the amplifier for the white point @point, and saves the result unless this is a dry
 * run. The caller has opened the engine's amplifier.
 */
int white_balance_with_colorimeter(const struct options *options, struct engine *engine,
				   int point)
{
	struct meter_session session = {
		engine->chips, chips_first(&engine->chips, KA2504), engine_connector(engine),
		.meter.command = options->meter, .target = white_point_xy(point),
	};
	int ret;

	ret = parse_timeout(options->timeout, &session.meter.timeout_s);
	if (ret)
		return ret;

	if (!options->dry_run) {
		ret = engine_check_editable(engine);
		if (ret)
			return ret;
	}

	return run_balance(&session, options, engine, point);
}
