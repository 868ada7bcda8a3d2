// SPDX-License-Identifier: GPL-2.0-only
/* Tests the parsing of the numbers that are written to sysfs files. */

#include <kunit/test.h>

#include "raster.h"

static void expect_parse(struct kunit *test, const char *text, int want)
{
	KUNIT_EXPECT_EQ_MSG(test, raster_parse_number(text, strlen(text), 0, 255), want,
			    "for \"%s\"", text);
}

static void takes_decimal_and_hex(struct kunit *test)
{
	expect_parse(test, "0", 0);
	expect_parse(test, "255\n", 255);
	expect_parse(test, "17\r\n", 17);
	expect_parse(test, "0x80", 128);
	expect_parse(test, "0XfF\n", 255);
}

static void leading_zero_is_not_octal(struct kunit *test)
{
	expect_parse(test, "010", 10);
	expect_parse(test, "089", 89);
	expect_parse(test, "0000000000000000000000001", 1);
}

static void other_numbers_are_out_of_range(struct kunit *test)
{
	expect_parse(test, "256", -ERANGE);
	expect_parse(test, "0x100", -ERANGE);
	expect_parse(test, "-1", -ERANGE);
	expect_parse(test, "4294967297", -ERANGE);
	expect_parse(test, "18446744073709551617", -ERANGE);
	KUNIT_EXPECT_EQ(test, raster_parse_number("0", 1, 1, 1), -ERANGE);
}

static void anything_else_is_invalid(struct kunit *test)
{
	static const char * const texts[] = {
		"", "\n", "-", "0x", "+5", " 5", "5 ", "5\n\n", "1.5", "80h", "0x8g", "1 2", "on",
	};

	for (int i = 0; i < ARRAY_SIZE(texts); i++)
		expect_parse(test, texts[i], -EINVAL);

	KUNIT_EXPECT_EQ(test, raster_parse_number("1\0002", 3, 0, 255), -EINVAL);
}

static struct kunit_case value_cases[] = {
	KUNIT_CASE(takes_decimal_and_hex),
	KUNIT_CASE(leading_zero_is_not_octal),
	KUNIT_CASE(other_numbers_are_out_of_range),
	KUNIT_CASE(anything_else_is_invalid),
	{ }
};

static struct kunit_suite value_suite = {
	.name = "value",
	.test_cases = value_cases,
};

kunit_test_suite(value_suite);
