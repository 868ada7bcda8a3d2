// SPDX-License-Identifier: GPL-2.0-only
/* Every value of every register field, against the data sheets' maps. */

#include "rig.h"

static void walk_field(struct rig *rig, enum sim_chip_id id, const struct sheet_field *field)
{
	int def = rig_get(rig, id, field->name), max = sheet_max(field);
	u8 held = sheets[id].defaults[field->reg];
	struct kunit *test = rig->test;

	KUNIT_ASSERT_GE_MSG(test, def, 0, "%s", field->name);
	KUNIT_EXPECT_EQ_MSG(test, sheet_put(field, held, def), held, "default of %s", field->name);

	/* Ends on the default again. */
	for (int step = 1; step <= max + 1; step++) {
		int val = (def + step) % (max + 1);
		u8 byte = sheet_put(field, held, val);
		char want[sizeof(KA2504_ALL)] = "";

		if (!strcmp(field->name, "blank") && !val)
			strscpy(want, KA2504_ALL, sizeof(want));
		else if (byte != held)
			snprintf(want, sizeof(want), "%s %02x %02x", id == KA ? "ka2504" : "kb2512",
				 field->reg, byte);
		held = byte;

		RIG_SET(rig, id, field->name, val);
		KUNIT_ASSERT_STREQ_MSG(test, rig_log(rig), want, "%s=%d", field->name, val);
		KUNIT_ASSERT_EQ(test, rig_get(rig, id, field->name), val);
	}

	KUNIT_EXPECT_EQ_MSG(test, rig_try(rig, id, field->name, max + 1), -ERANGE, "%s",
			    field->name);
	EXPECT_LOG(rig, "");
}

/* For a switch that stops H drive, which then stays off for 0.5 s; with the bytes of each way */
static void walk_switch(struct rig *rig, const char *name, const char *off, const char *on)
{
	struct kunit *test = rig->test;

	RIG_SET(rig, KB, name, 0);
	KUNIT_EXPECT_STREQ(test, rig_log(rig), off);

	msleep(600);
	sim_log_clear(rig->board);
	RIG_SET(rig, KB, name, 1);
	KUNIT_EXPECT_STREQ(test, rig_log(rig), on);

	KUNIT_EXPECT_EQ_MSG(test, rig_try(rig, KB, name, 2), -ERANGE, "%s", name);
}

static void every_ka2504_value_sends_its_byte(struct kunit *test)
{
	struct rig *rig = rig_chip(test, &rig_plain, KA);

	for (int i = 0; i < sheets[KA].num_fields; i++)
		walk_field(rig, KA, &sheets[KA].fields[i]);
}

static void every_kb2512_value_sends_its_byte(struct kunit *test)
{
	struct rig *rig = rig_chip(test, &rig_plain, KB);

	RIG_PUT(rig, KB, "service_mode", "1");
	RIG_SET(rig, KB, "sync_loss_action", 0);

	/* Some controls restart the picture, and the duty waits for that. */
	for (int i = 0; i < sheets[KB].num_fields; i++) {
		const struct sheet_field *field = &sheets[KB].fields[i];

		msleep(1000);
		if (!strcmp(field->name, "h_drive"))
			walk_switch(rig, field->name, "kb2512 00 00", "kb2512 00 40");
		else if (!strcmp(field->name, "v_ramp"))
			walk_switch(rig, field->name, "kb2512 00 00; kb2512 05 40",
				    "kb2512 05 c0; kb2512 00 40");
		else
			walk_field(rig, KB, field);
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
