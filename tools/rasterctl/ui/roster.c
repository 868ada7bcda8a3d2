// SPDX-License-Identifier: GPL-2.0-only

#include "base/report.h"
#include "ui/roster.h"

json_t *describe_monitor(const struct context *context)
{
	json_t *list = json_array();

	for_each_chip(&context->chips, chip)
		json_array_append_new(list, json_pack("{ss ss ss ss?}", "name", chip->name,
						      "model", tables[chip->kind].name,
						      "sysfs", chip->dir, "node", chip->node));

	return json_pack("{ss so so so}", "name", context->monitor, "profile",
			 json_text(context->own.profile), "connector",
			 json_text(context->own.connector), "chips", list);
}
