// SPDX-License-Identifier: GPL-2.0-only

#include "base/report.h"
#include "settings/catalog.h"
#include "ui/roster.h"

json_t *describe_monitor(const struct chips *monitor)
{
	json_t *list = json_array(), *result;
	struct own own;

	for_each_chip(monitor, chip)
		json_array_append_new(list, json_pack("{ss ss ss ss?}", "name", chip->name,
						      "model", tables[chip->kind].name,
						      "sysfs", chip->dir, "node", chip->node));

	catalog_find(monitor->list->monitor, &own);
	result = json_pack("{ss so so so}", "name", monitor->list->monitor, "profile",
			   json_text(own.profile), "connector", json_text(own.connector), "chips",
			   list);
	own_free(&own);

	return result;
}
