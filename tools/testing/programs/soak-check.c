// SPDX-License-Identifier: GPL-2.0-only
/* The soak's quiet point: ends the disturbances and judges what the chips got. */

#include <err.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sheets.h"
#include "soak.h"

#define LOG_EVENTS	4096

/* As boards/soak.dtso gives them; it also rules out 3 x F0. */
static const struct {
	unsigned int reg, mask, min, max;
} limits[] = {
	{ 0x00, 0x1f, 0, 12 },
	{ 0x02, 0x1f, 0, 6 },
	{ 0x04, 0x7f, 24, 70 },
};

static atomic_long resets_asked;
static char problem[200];
static char events[LOG_EVENTS * 100];

void soak_bind(enum chip chip, const char *action)
{
	put_text(strrchr(chip_dirs[chip], '/') + 1, "/sys/bus/%s/drivers/%s/%s",
		 chip == ADD ? "spi" : "i2c", chip_names[chip], action);
}

void soak_reset_xray(void)
{
	resets_asked++;
	put_number(1, "%s/xray_reset", chip_dirs[KB]);
}

static long control(enum chip chip, const char *name)
{
	return get_number("", "%s/controls/%s", chip_dirs[chip], name);
}

static bool registers_agree(enum chip chip)
{
	const struct sheet *sheet = &sheets[chip];
	char held[64], want[64] = "";
	__u8 regs[16] = { };

	for (unsigned int i = 0; i < sheet->num_fields; i++) {
		const struct sheet_field *field = &sheet->fields[i];
		long val = control(chip, field->name);

		if (val < 0)
			errx(1, "cannot read %s", field->name);
		regs[field->reg] = sheet_put(field, regs[field->reg], val);
	}

	for (unsigned int reg = 0; reg < sheet->num_regs; reg++)
		sprintf(want + 3 * reg, "%02x%c", regs[reg],
			reg + 1 < sheet->num_regs ? ' ' : '\n');
	get_text(held, sizeof(held), SIM_DIR "/%s/registers", chip_names[chip]);
	snprintf(problem, sizeof(problem), "%s holds\n%sbut its controls say\n%s", chip_names[chip],
		 held, want);

	return !strcmp(held, want);
}

static bool dacs_agree(void)
{
	const char *file = SIM_DIR "/add8502/registers";
	long asleep = get_number("asleep", "%s", file);

	snprintf(problem, sizeof(problem), "the add8502 differs from its controls");

	return asleep == control(ADD, "shutdown") &&
	       (asleep || (get_number("dac_a", "%s", file) == control(ADD, "upper_dac") &&
			   get_number("dac_b", "%s", file) == control(ADD, "lower_dac")));
}

static bool settled(void)
{
	char state[16];

	if (get_number("", "%s/status/xray", chip_dirs[KB]) == 1)
		soak_reset_xray();

	get_text(state, sizeof(state), "%s/status/state", chip_dirs[KB]);
	snprintf(problem, sizeof(problem), "the state is %s", state);

	return !strcmp(state, "running\n") &&
	       !get_number("xray_latch", SIM_DIR "/kb2512/outputs") &&
	       registers_agree(KA) && registers_agree(KB) && dacs_agree();
}

static void check_write(char *bytes)
{
	unsigned int reg = strtoul(bytes, &bytes, 16);

	for (; *bytes; reg++) {
		unsigned int val = strtoul(bytes, &bytes, 16);

		for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
			unsigned int field = val & limits[i].mask;

			if (reg == limits[i].reg &&
			    (field < limits[i].min || field > limits[i].max))
				errx(1, "%02x in register %02x passes a service limit", val, reg);
		}

		if (reg == 0x02 && (val & 0xc0) == 0x80)
			errx(1, "3 x F0 passes a service limit");
	}
}

/* The kernel's log has the time of the breach, by which to find it among the events. */
static void check_harm(void)
{
	get_text(problem, sizeof(problem), SIM_DIR "/harm");
	if (!strcmp(problem, "0\n"))
		return;

	get_text(events, sizeof(events), SIM_DIR "/log");
	errx(1, "%sthe judge found harm: %s", events, problem);
}

static void check_log(void)
{
	unsigned int lines = 0;

	get_text(events, sizeof(events), SIM_DIR "/log");
	put_text("\n", SIM_DIR "/log");

	for (char *line = strtok(events, "\n"); line; line = strtok(NULL, "\n"), lines++) {
		char *event = strchr(line, ' ') + 1;

		if (!strncmp(event, "kb2512 0", 8))
			check_write(event + 7);
		else if (!strncmp(event, "kb2512 failed ", 14))
			check_write(event + 14);
	}

	if (!lines || lines >= LOG_EVENTS)
		errx(1, "the log has %u events, so it is not this round's", lines);
}

void soak_check(void)
{
	static long resets_seen;
	long resets;
	int tries = 0;

	put_text("separate 31469 60", SIM_DIR "/sync");
	for (enum chip chip = 0; chip < NUM_CHIPS; chip++) {
		put_number(0, SIM_DIR "/%s/fail", chip_names[chip]);
		soak_bind(chip, "bind");
		/* It would hide a chip that nothing else repairs. */
		put_number(0, "%s/resync_interval_ms", chip_dirs[chip]);
	}

	/* With these as the writers left them, there may rightly be no lock. */
	put_number(1, "%s/controls/h_drive", chip_dirs[KB]);
	put_number(1, "%s/controls/v_ramp", chip_dirs[KB]);
	put_number(0, "%s/controls/sync_source", chip_dirs[KB]);

	while (!settled()) {
		if (++tries > 300)
			errx(1, "30 s after the last operation, %s", problem);
		sleep_us(100000);
	}

	check_harm();
	check_log();

	resets = get_number("xray_resets", SIM_DIR "/kb2512/outputs");
	if (resets - resets_seen > resets_asked)
		errx(1, "%ld reset pulses for %ld requests", resets - resets_seen, resets_asked);
	resets_seen = resets;
	resets_asked = 0;

	if (get_number("", SIM_DIR "/violations"))
		errx(1, "a chip model recorded a violation");
}
