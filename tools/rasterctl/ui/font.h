/* SPDX-License-Identifier: GPL-2.0-only */
/* Draws text on an image with FreeType. */

#ifndef RASTERCTL_FONT_H
#define RASTERCTL_FONT_H

#include "base/report.h"
#include "model/image.h"

struct font;

#ifdef HAVE_FREETYPE2

struct font *font_open(void);
void font_close(struct font *font);
void font_resize(struct font *font, int width, int height);
int font_measure(struct font *font, const char *text, int length);
void font_draw(struct font *font, const struct image *image, int x, int baseline, const char *text,
	       int length, uint32_t colour);

#else

static inline struct font *font_open(void)
{
	fail("this rasterctl was built without FreeType");

	return NULL;
}

static inline void font_close(struct font *font) { }
static inline void font_resize(struct font *font, int width, int height) { }
static inline int font_measure(struct font *font, const char *text, int length) { return 0; }
static inline void font_draw(struct font *font, const struct image *image, int x, int baseline,
			     const char *text, int length, uint32_t colour) { }

#endif

#endif
