// SPDX-License-Identifier: GPL-2.0-only
/* Tests every value of every register field against the data sheets' register maps. */

#include "rig.h"

static void check_every_value(struct rig *rig, enum sim_chip_id id, const struct sheet_field *field)
{
	int def = rig_get_control(rig, id, field->name), max = sheet_max(field);
	u8 held = sheets[id].defaults[field->reg];
	struct kunit *test = rig->test;

	KUNIT_ASSERT_GE_MSG(test, def, 0, "%s", field->name);
	KUNIT_EXPECT_EQ_MSG(test, sheet_put(field, held, def), held, "default of %s", field->name);

	/* Go through every value, wrapping around so as to end on the default. */
	for (int step = 1; step <= max + 1; step++) {
		int val = (def + step) % (max + 1);
		u8 byte = sheet_put(field, held, val);
		char want[sizeof(KA2504_ALL)] = "";

		if (!strcmp(field->name, "blank") && !val)
			strscpy(want, KA2504_ALL, sizeof(want));
		else if (byte != held)
			snprintf(want, sizeof(want), "%s %02x %02x",
				 id == KA2504 ? "ka2504" : "kb2512", field->reg, byte);
		held = byte;

		RIG_SET(rig, id, field->name, val);
		KUNIT_ASSERT_STREQ_MSG(test, rig_take_log(rig), want, "%s=%d", field->name, val);
		KUNIT_ASSERT_EQ(test, rig_get_control(rig, id, field->name), val);
	}

	KUNIT_EXPECT_EQ_MSG(test, rig_set_control(rig, id, field->name, max + 1), -ERANGE, "%s",
			    field->name);
	EXPECT_LOG(rig, "");
}

/*
 * Checks a switch that stops H drive, which then stays off for 0.5 s. @off and @on are the logs
 * that switching it off and on must give.
 */
static void check_h_drive_switch(struct rig *rig, const char *name, const char *off, const char *on)
{
	struct kunit *test = rig->test;

	RIG_SET(rig, KB2512, name, 0);
	KUNIT_EXPECT_STREQ(test, rig_take_log(rig), off);

	msleep(600);
	sim_log_clear(rig->board);
	RIG_SET(rig, KB2512, name, 1);
	KUNIT_EXPECT_STREQ(test, rig_take_log(rig), on);

	KUNIT_EXPECT_EQ_MSG(test, rig_set_control(rig, KB2512, name, 2), -ERANGE, "%s", name);
}

static void every_ka2504_value_sends_its_byte(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KA2504);

	for (int i = 0; i < sheets[KA2504].num_fields; i++)
		check_every_value(rig, KA2504, &sheets[KA2504].fields[i]);
}

static void every_kb2512_value_sends_its_byte(struct kunit *test)
{
	struct rig *rig = rig_new_chip(test, &rig_plain, KB2512);

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_SET(rig, KB2512, "sync_loss_action", 0);

	/* Some controls restart the picture, and the duty waits for that. */
	for (int i = 0; i < sheets[KB2512].num_fields; i++) {
		const struct sheet_field *field = &sheets[KB2512].fields[i];

		msleep(1000);
		if (!strcmp(field->name, "h_drive"))
			check_h_drive_switch(rig, field->name, "kb2512 00 00", "kb2512 00 40");
		else if (!strcmp(field->name, "v_ramp"))
			check_h_drive_switch(rig, field->name, "kb2512 00 00; kb2512 05 40",
					     "kb2512 05 c0; kb2512 00 40");
		else
			check_every_value(rig, KB2512, field);
	}
}

static struct kunit_case fields_cases[] = {
	KUNIT_CASE_SLOW(every_ka2504_value_sends_its_byte),
	KUNIT_CASE_SLOW(every_kb2512_value_sends_its_byte),
	{ }
};

static struct kunit_suite fields_suite = {
	.name = "fields",
	.test_cases = fields_cases,
};

kunit_test_suite(fields_suite);
