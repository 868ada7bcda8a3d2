// SPDX-License-Identifier: GPL-2.0-only
/* Tests the decoding of every status byte of the KB2512. */

#include <kunit/test.h>

#include "kb2512/kb2512-status-byte.h"

static void lock_needs_sync_that_was_seen(struct kunit *test)
{
	/* The locks that count as lost, indexed by the detection bits: Vext, H/V and V */
	static const u8 lost[8] = { 0xc0, 0x80, 0x40, 0x00, 0x80, 0x80, 0x00, 0x00 };

	for (int status = 0; status < 256; status++)
		KUNIT_EXPECT_EQ(test, kb2512_check_locks(status), status | lost[status & 7]);
}

static void every_status_byte_names_its_sync(struct kunit *test)
{
	/* The index is the three detection bits. The data sheet's table gives entries 3 and 6. */
	static const enum kb2512_sync syncs[8] = {
		KB2512_SYNC_NONE, KB2512_SYNC_V_ONLY, KB2512_SYNC_H_ONLY, KB2512_SYNC_SEPARATE,
		KB2512_SYNC_V_ONLY, KB2512_SYNC_V_ONLY, KB2512_SYNC_COMPOSITE, KB2512_SYNC_SEPARATE,
	};

	for (int status = 0; status < 256; status++)
		KUNIT_EXPECT_EQ(test, kb2512_decode_sync(status), syncs[status & 7]);
}

static struct kunit_case status_cases[] = {
	KUNIT_CASE(lock_needs_sync_that_was_seen),
	KUNIT_CASE(every_status_byte_names_its_sync),
	{ }
};

static struct kunit_suite status_suite = {
	.name = "kb2512-status",
	.test_cases = status_cases,
};

kunit_test_suite(status_suite);
