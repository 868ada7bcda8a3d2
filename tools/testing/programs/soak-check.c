// SPDX-License-Identifier: GPL-2.0-only
/* The soak's check after each round: ends the disturbances, and checks what the chips received. */

#include <err.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sheets.h"
#include "soak.h"

#define LOG_EVENTS	4096

/*
 * The limits of h_duty, free_run_frequency and b_plus in boards/soak.dtso. That file also rules out
 * a forced frequency of 3 x F0.
 */
static const struct {
	unsigned int reg, mask, min, max;
} service_limits[] = {
	{ 0x00, 0x1f, 0, 12 },
	{ 0x02, 0x1f, 0, 6 },
	{ 0x04, 0x7f, 24, 70 },
};

static atomic_long resets_requested;
/* What the last check found, or would have found had it failed */
static char problem[200];
static char events[LOG_EVENTS * 100];

/* Binds or unbinds the chip's driver. @action is "bind" or "unbind". */
void soak_bind_or_unbind(enum chip chip, const char *action)
{
	write_text(strrchr(chip_dirs[chip], '/') + 1, "/sys/bus/%s/drivers/%s/%s",
		   chip == CHIP_ADD8502 ? "spi" : "i2c", chip_names[chip], action);
}

/* Requests an X-ray reset, and counts it, so that a pulse which nobody requested shows. */
void soak_reset_xray(void)
{
	resets_requested++;
	write_number(1, "%s/xray_reset", chip_dirs[CHIP_KB2512]);
}

static long read_control(enum chip chip, const char *name)
{
	return read_number("", "%s/controls/%s", chip_dirs[chip], name);
}

/* Returns whether the simulated chip's registers are what its controls say. */
static bool registers_agree(enum chip chip)
{
	const struct sheet *sheet = &sheets[chip];
	char actual[64], want[64] = "";
	__u8 regs[16] = { };

	for (unsigned int i = 0; i < sheet->num_fields; i++) {
		const struct sheet_field *field = &sheet->fields[i];
		long val = read_control(chip, field->name);

		if (val < 0)
			errx(1, "cannot read %s", field->name);
		regs[field->reg] = sheet_put(field, regs[field->reg], val);
	}

	for (unsigned int reg = 0; reg < sheet->num_regs; reg++)
		sprintf(want + 3 * reg, "%02x%c", regs[reg],
			reg + 1 < sheet->num_regs ? ' ' : '\n');
	read_text(actual, sizeof(actual), SIM_DIR "/%s/registers", chip_names[chip]);
	snprintf(problem, sizeof(problem), "%s holds\n%sbut its controls say\n%s", chip_names[chip],
		 actual, want);

	return !strcmp(actual, want);
}

static bool dacs_agree(void)
{
	const char *file = SIM_DIR "/add8502/registers";
	long asleep = read_number("asleep", "%s", file);

	snprintf(problem, sizeof(problem), "the add8502 differs from its controls");

	if (asleep != read_control(CHIP_ADD8502, "shutdown"))
		return false;
	if (asleep)
		return true;

	return read_number("dac_a", "%s", file) == read_control(CHIP_ADD8502, "upper_dac") &&
	       read_number("dac_b", "%s", file) == read_control(CHIP_ADD8502, "lower_dac");
}

/*
 * Returns whether the picture is back and every chip agrees with its controls. Resets an X-ray trip
 * if there is one.
 */
static bool has_settled(void)
{
	char state[16];

	if (read_number("", "%s/status/xray", chip_dirs[CHIP_KB2512]) == 1)
		soak_reset_xray();

	read_text(state, sizeof(state), "%s/status/state", chip_dirs[CHIP_KB2512]);
	snprintf(problem, sizeof(problem), "the state is %s", state);

	return !strcmp(state, "running\n") &&
	       !read_number("xray_latch", SIM_DIR "/kb2512/outputs") &&
	       registers_agree(CHIP_KA2504) && registers_agree(CHIP_KB2512) && dacs_agree();
}

/* Exits if a logged KB2512 write, a register and its values in hex, passes a service limit. */
static void check_write(char *bytes)
{
	unsigned int reg = strtoul(bytes, &bytes, 16);

	for (; *bytes; reg++) {
		unsigned int val = strtoul(bytes, &bytes, 16);

		for (size_t i = 0; i < ARRAY_SIZE(service_limits); i++) {
			unsigned int field = val & service_limits[i].mask;

			if (reg == service_limits[i].reg &&
			    (field < service_limits[i].min || field > service_limits[i].max))
				errx(1, "%02x in register %02x passes a service limit", val, reg);
		}

		if (reg == 0x02 && (val & 0xc0) == 0x80)
			errx(1, "3 x F0 passes a service limit");
	}
}

/*
 * Exits if the safety checker has found harm, and prints the simulator's log. The kernel's log has
 * the time of the breach, but its clock can be half a second ahead of the simulator's.
 */
static void check_harm(void)
{
	read_text(problem, sizeof(problem), SIM_DIR "/harm");
	if (!strcmp(problem, "0\n"))
		return;

	read_text(events, sizeof(events), SIM_DIR "/log");
	errx(1, "%sthe safety checker found harm: %s", events, problem);
}

/* Checks each KB2512 write of this round, failed ones included, and clears the log. */
static void check_log(void)
{
	unsigned int lines = 0;

	read_text(events, sizeof(events), SIM_DIR "/log");
	write_text("\n", SIM_DIR "/log");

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

/* Ends all faults, waits for the picture, and exits if anything went wrong in this round. */
void soak_check(void)
{
	static long resets_seen;
	long resets;
	int tries = 0;

	write_text("separate 31469 60", SIM_DIR "/sync");
	for (enum chip chip = 0; chip < NUM_CHIPS; chip++) {
		write_number(0, SIM_DIR "/%s/fail", chip_names[chip]);
		soak_bind_or_unbind(chip, "bind");
		/* A periodic resync would hide a chip that nothing else repairs. */
		write_number(0, "%s/resync_interval_ms", chip_dirs[chip]);
	}

	/* The writers may have left these at values that rightly prevent a lock. */
	write_number(1, "%s/controls/h_drive", chip_dirs[CHIP_KB2512]);
	write_number(1, "%s/controls/v_ramp", chip_dirs[CHIP_KB2512]);
	write_number(0, "%s/controls/sync_source", chip_dirs[CHIP_KB2512]);

	while (!has_settled()) {
		if (++tries > 300)
			errx(1, "30 s after the last operation, %s", problem);
		sleep_us(100000);
	}

	check_harm();
	check_log();

	resets = read_number("xray_resets", SIM_DIR "/kb2512/outputs");
	if (resets - resets_seen > resets_requested)
		errx(1, "%ld reset pulses for %ld requests", resets - resets_seen,
		     resets_requested);
	resets_seen = resets;
	resets_requested = 0;

	if (read_number("", SIM_DIR "/violations"))
		errx(1, "a chip model recorded a violation");
}
