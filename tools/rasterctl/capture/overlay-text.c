// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes imported values as config.txt parameters and as device tree source. Values are decimal
 * with no leading zero, since config.txt and dtc would read that as octal.
 */

#include <stdlib.h>

#include "base/alloc.h"
#include "capture/overlay-text.h"

/* Derives the service values from a capture. The first B+ written is taken as the safe one. */
struct service_values service_values_from_history(const struct chip_history *deflection)
{
	const struct value_history *b_plus = &deflection->fields[KB2512_B_PLUS];

	return (struct service_values){
		.h_duty = value_history_last(&deflection->fields[KB2512_H_DUTY]),
		.free_run = value_history_last(&deflection->fields[KB2512_FREE_RUN_FREQUENCY]),
		.b_plus = value_history_last(b_plus),
		.b_plus_max = b_plus->written ? b_plus->highest : UNSET,
		.b_plus_safe = b_plus->written ? b_plus->first : UNSET,
	};
}

/* Appends name=val to the dtparam *@line, unless @val is UNSET. */
static void add_parameter(char **line, const char *name, int val)
{
	char *item = xasprintf("%s%s=%d", *line ? "" : "dtparam=", name, val);

	if (val != UNSET)
		str_append(line, ",", item);
	free(item);
}

char *format_crt_parameters(const struct service_values *values, bool single_writes)
{
	char *line = NULL;

	add_parameter(&line, "h_duty", values->h_duty);
	add_parameter(&line, "free_run", values->free_run);
	add_parameter(&line, "b_plus", values->b_plus);
	add_parameter(&line, "b_plus_max", values->b_plus_max);
	add_parameter(&line, "b_plus_safe", values->b_plus_safe);
	if (single_writes)
		str_append(&line, ",", line ? "single_writes" : "dtparam=single_writes");

	return line;
}

char *format_chassis_parameters(const struct rate_limits *limits)
{
	return xasprintf("dtparam=line_min=%u,line_max=%u,frame_min=%u,frame_max=%u",
			 limits->line_min, limits->line_max, limits->frame_min, limits->frame_max);
}

/* Appends a property to *@node, unless @val is UNSET. @before holds any cells that precede @val. */
static void add_property(char **node, const char *name, const char *before, int val)
{
	char *line = xasprintf("\tsamsung,%s = <%s%d>;", name, before, val);

	if (val != UNSET)
		str_append(node, "\n", line);
	free(line);
}

char *format_deflection_node(const struct service_values *values)
{
	char *node = xasprintf("kb2512: deflection@46 {\n"
			       "\tcompatible = \"samsung,kb2512\";\n"
			       "\treg = <0x46>;");

	add_property(&node, "h-duty", "", values->h_duty);
	add_property(&node, "free-run-frequency", "", values->free_run);
	add_property(&node, "b-plus", "", values->b_plus);
	add_property(&node, "b-plus-range", "0 ", values->b_plus_max);
	add_property(&node, "b-plus-safe", "", values->b_plus_safe);
	str_append(&node, "\n", "};");

	return node;
}

char *format_single_writes_node(void)
{
	return xasprintf("amplifier@6e {\n"
			 "\tcompatible = \"samsung,ka2504\";\n"
			 "\treg = <0x6e>;\n"
			 "\tsamsung,single-writes;\n"
			 "};");
}

char *format_chassis_node(const struct rate_limits *limits)
{
	return xasprintf("crt-chassis {\n"
			 "\tcompatible = \"raster,crt-chassis\";\n"
			 "\traster,deflection = <&kb2512>;\n"
			 "\traster,line-rate-range-hz = <%u %u>;\n"
			 "\traster,frame-rate-range-hz = <%u %u>;\n"
			 "};",
			 limits->line_min, limits->line_max, limits->frame_min, limits->frame_max);
}
