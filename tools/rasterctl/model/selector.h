/* SPDX-License-Identifier: GPL-2.0-only */
/* What settings depend on: the video mode, the signal and the preset. */

#ifndef RASTERCTL_SELECTOR_H
#define RASTERCTL_SELECTOR_H

#include "model/mode.h"
#include "model/signal.h"

#define PRESET_SIZE		128
#define SCENE_NAME_SIZE		(PRESET_SIZE + 8)

/* Later ones win. With LAYER_NONE a control stays as it is. */
enum layer {
	LAYER_NONE,
	LAYER_DEFAULT,
	LAYER_BASE,
	LAYER_MODE,
	LAYER_SIGNAL,
	LAYER_PRESET,
	LAYER_WHITE,
};

#define LAYER_BIT(layer)	(1U << (layer))

/* The present one may have all three. That of a section has one, or for the base none. */
struct scene {
	struct mode mode;
	struct signal signal;
	char preset[PRESET_SIZE];
};

extern const struct scene base_scene;

enum layer scene_layer(const struct scene *scene);
struct scene scene_part(const struct scene *scene, enum layer layer);
int scene_compare(const struct scene *a, const struct scene *b);
const char *scene_name(const struct scene *scene, char name[SCENE_NAME_SIZE]);
int scene_parse(const char *text, struct scene *scene, bool *cut);
int preset_parse(const char *text, char preset[PRESET_SIZE]);

#endif
