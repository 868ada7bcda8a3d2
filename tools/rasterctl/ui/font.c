// SPDX-License-Identifier: GPL-2.0-only
/* Finds a font, caches its glyphs and draws text with them. */

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BITMAP_H
#include <glob.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "ui/font.h"

#define FONT_DIRS	"/usr/{,local/}share/fonts/{,*/,*/*/}"
#define FIRST_GLYPH	' '
#define LAST_GLYPH	'~'

/*
 * A cached glyph. @left and @top are its offset in pixels from the pen position. @advance is 0
 * until the glyph has been rendered at the current size.
 */
struct glyph {
	FT_Bitmap bitmap;
	int left;
	int top;
	int advance;
};

struct font {
	FT_Library library;
	FT_Face face;
	struct glyph glyphs[LAST_GLYPH + 1];
};

/*
 * Opens one of the system's fonts. A bold face is preferred, because it stays readable at 240
 * lines and flickers less when interlaced.
 */
static int open_installed_font(struct font *font)
{
	static const char * const wanted[] = {
		FONT_DIRS "DejaVuSans-Bold.ttf", FONT_DIRS "*Sans*Bold.ttf", FONT_DIRS "*.ttf",
	};

	for (size_t i = 0; i < ARRAY_SIZE(wanted) && !font->face; i++) {
		glob_t found = { };

		if (!glob(wanted[i], GLOB_BRACE, NULL, &found))
			FT_New_Face(font->library, found.gl_pathv[0], 0, &font->face);
		globfree(&found);
	}

	if (!font->face)
		return fail("there is no font: install fonts-dejavu-core, or set RASTER_FONT to a TrueType file");

	return 0;
}

static int open_face(struct font *font)
{
	const char *path = getenv("RASTER_FONT");

	if (FT_Init_FreeType(&font->library))
		return fail("FreeType does not start");
	if (!path || !*path)
		return open_installed_font(font);
	if (FT_New_Face(font->library, path, 0, &font->face) || !FT_IS_SCALABLE(font->face))
		return fail("RASTER_FONT: %s is no scalable font", path);

	return 0;
}

/*
 * Opens the font that RASTER_FONT names, or else an installed one. The caller frees it with
 * font_close(). On failure, calls fail() and returns NULL.
 */
struct font *font_open(void)
{
	struct font *font = check_alloc(calloc(1, sizeof(*font)));

	if (open_face(font)) {
		font_close(font);
		return NULL;
	}

	return font;
}

static void clear_glyph_cache(struct font *font)
{
	for (int i = FIRST_GLYPH; i <= LAST_GLYPH; i++) {
		FT_Bitmap_Done(font->library, &font->glyphs[i].bitmap);
		font->glyphs[i].advance = 0;
	}
}

void font_close(struct font *font)
{
	if (!font)
		return;

	clear_glyph_cache(font);
	FT_Done_FreeType(font->library);
	free(font);
}

/* Sets the font's em size in pixels. The width and the height may differ. */
void font_resize(struct font *font, int width, int height)
{
	const FT_Size_Metrics *size = &font->face->size->metrics;

	if (size->x_ppem == width && size->y_ppem == height)
		return;

	clear_glyph_cache(font);
	FT_Set_Pixel_Sizes(font->face, width, height);
}

/* Returns the glyph for @letter, rendering it on first use. All but printable ASCII becomes '?'. */
static const struct glyph *get_glyph(struct font *font, unsigned char letter)
{
	FT_GlyphSlot slot = font->face->glyph;
	struct glyph *glyph;

	letter = letter < FIRST_GLYPH || letter > LAST_GLYPH ? '?' : letter;
	glyph = &font->glyphs[letter];
	if (!glyph->advance &&
	    !FT_Load_Char(font->face, letter, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP) &&
	    !FT_Bitmap_Copy(font->library, &slot->bitmap, &glyph->bitmap)) {
		glyph->left = slot->bitmap_left;
		glyph->top = slot->bitmap_top;
		glyph->advance = (slot->advance.x + 32) / 64;
	}

	return glyph;
}

/* Returns the width in pixels of the first @length bytes of @text. */
int font_measure(struct font *font, const char *text, int length)
{
	int width = 0;

	for (int i = 0; i < length; i++)
		width += get_glyph(font, text[i])->advance;

	return width;
}

static uint32_t blend(uint32_t under, uint32_t over, unsigned int alpha)
{
	uint32_t mix = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		uint32_t top = over >> shift & 255, bottom = under >> shift & 255;

		mix |= (top * alpha + bottom * (255 - alpha)) / 255 << shift;
	}

	return mix;
}

static void draw_glyph(const FT_Bitmap *bitmap, const struct image *image, int left, int top,
		       uint32_t colour)
{
	struct rect whole = { left, top, bitmap->width, bitmap->rows };
	struct rect box = image_clip(image, whole);

	for (int y = box.y; y < box.y + box.height; y++) {
		const unsigned char *alphas = bitmap->buffer + (y - top) * bitmap->pitch;
		uint32_t *row = image_row(image, y);

		for (int x = box.x; x < box.x + box.width; x++)
			row[x] = blend(row[x], colour, alphas[x - left]);
	}
}

void font_draw(struct font *font, const struct image *image, int x, int baseline, const char *text,
	       int length, uint32_t colour)
{
	for (int i = 0; i < length; i++) {
		const struct glyph *glyph = get_glyph(font, text[i]);

		draw_glyph(&glyph->bitmap, image, x + glyph->left, baseline - glyph->top, colour);
		x += glyph->advance;
	}
}
