// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "model/selector.h"

#define PRESET_WORD	"preset"

const struct scene base_scene;

/* The highest that it has */
enum layer scene_layer(const struct scene *scene)
{
	return scene->preset[0] ? LAYER_PRESET : scene->signal.line_hz ? LAYER_SIGNAL :
	       scene->mode.width ? LAYER_MODE : LAYER_BASE;
}

/* That of the section for one of its layers; the base if it lacks that layer. */
struct scene scene_part(const struct scene *scene, enum layer layer)
{
	struct scene part = { };

	if (layer == LAYER_MODE)
		part.mode = scene->mode;
	else if (layer == LAYER_SIGNAL)
		part.signal = signal_rounded(&scene->signal);
	else if (layer == LAYER_PRESET)
		memcpy(part.preset, scene->preset, sizeof(part.preset));

	return part;
}

/* Sections sort by layer. */
int scene_compare(const struct scene *a, const struct scene *b)
{
	return strcasecmp(a->preset, b->preset) ?: signal_compare(&a->signal, &b->signal) ?:
	       mode_compare(&a->mode, &b->mode);
}

/* Returns @name, which is that of the highest layer; or NULL for the base. */
const char *scene_name(const struct scene *scene, char name[SCENE_NAME_SIZE])
{
	if (!scene->preset[0])
		return signal_name(&scene->signal, name) ?: mode_name(&scene->mode, name);

	snprintf(name, SCENE_NAME_SIZE, PRESET_WORD " %s", scene->preset);

	return name;
}

/* Any text will do, since it never becomes a path. It is tidied as a line of a file would be. */
int preset_parse(const char *text, char preset[PRESET_SIZE])
{
	char *name = format("%s", text);
	bool control = false;
	size_t len;
	int ret = 0;

	do {
		len = strlen(name);
		text_tidy(name);
		text_unquote(name);
	} while (strlen(name) < len);

	for (size_t i = 0; i < len; i++)
		control |= iscntrl((unsigned char)name[i]);

	if (!len)
		ret = fail("a preset needs a name");
	else if (control || len >= PRESET_SIZE)
		ret = fail("a preset's name is one line of text, of up to %d bytes",
			   PRESET_SIZE - 1);
	else
		memcpy(preset, name, len + 1);
	free(name);

	return ret;
}

/* What follows the chip in a section's header, tidied. @cut is as for mode_parse(). */
int scene_parse(const char *text, struct scene *scene, bool *cut)
{
	size_t len = strlen(PRESET_WORD);

	*scene = (struct scene){ };
	*cut = false;

	if (!strncasecmp(text, PRESET_WORD, len) && (!text[len] || text[len] == ' '))
		return preset_parse(text + len, scene->preset);
	if (mode_parse(text, &scene->mode, cut))
		return 0;

	scene->mode = base_mode;
	*cut = false;
	if (signal_parse(text, &scene->signal))
		return 0;

	if (strcasestr(text, "line") || (strcasestr(text, "khz") && !strpbrk(text, "xX")))
		return fail("'%s' is not a signal with its lines and both polarities, such as %s",
			    text, SIGNAL_EXAMPLE);

	return fail("'%s' is not a mode with its rate, such as 640x480@60 or 720x480i@60", text);
}
