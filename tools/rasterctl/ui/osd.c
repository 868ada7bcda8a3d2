// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws the on-screen menu. Sizes are in layout units: the screen is 4:3, and 240 units high, or
 * 320 in a mode of at least HIGH_RES_LINES lines. The units are scaled to each mode's pixels, so
 * the menu keeps its shape on the tube. Nothing is drawn within 15 % of an edge.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "ui/osd.h"

#define HIGH_RES_LINES	400
#define WIDTH		216
#define MAX_HEIGHT	164
#define PADDING		5
#define FONT_SIZE	11
#define ROW_HEIGHT	14
#define HINT_HEIGHT	13
#define MAX_ROWS	8
#define MIN_ROWS	2
/* The thickness of a value's bar, and the room for the scroll bar */
#define BAR_SIZE	4
/* The top of the bar's box, as a fraction of the screen's height: below the window pattern */
#define BAR_TOP		0.71

#define BACKGROUND	RGB(8, 12, 48)
#define BORDER		RGB(90, 110, 190)
#define NORMAL_TEXT	GREY(215)
#define DIM_TEXT	GREY(150)
#define HEADING		RGB(120, 220, 255)
#define WARNING_TEXT	RGB(255, 220, 90)
#define CURSOR		RGB(40, 70, 190)
#define FILLED		RGB(90, 200, 110)

/* Where and how to draw. @image is the menu's box, and the scales are in pixels per layout unit. */
struct pen {
	struct font *font;
	struct image image;
	double x_scale;
	double y_scale;
};

static struct rect to_pixels(const struct pen *pen, double x, double y, double width, double height)
{
	int left = lround(x * pen->x_scale), top = lround(y * pen->y_scale);
	int right = lround((x + width) * pen->x_scale);
	int bottom = lround((y + height) * pen->y_scale);

	return (struct rect){ left, top, right - left, bottom - top };
}

static void fill(const struct pen *pen, double x, double y, double width, double height,
		 uint32_t colour)
{
	image_fill(&pen->image, to_pixels(pen, x, y, width, height), colour);
}

static void draw_text(const struct pen *pen, int y, const char *text, int length, uint32_t colour)
{
	font_draw(pen->font, &pen->image, lround(PADDING * pen->x_scale),
		  lround((y + FONT_SIZE) * pen->y_scale), text, length, colour);
}

/* Returns how many characters of @text fit on a line of which @taken pixels are in use. */
static int fitting_length(const struct pen *pen, const char *text, int taken)
{
	int room = (WIDTH - 2 * PADDING - BAR_SIZE) * pen->x_scale - taken;
	int length = 0;

	while (text[length] && (room -= font_measure(pen->font, text + length, 1)) >= 0)
		length++;

	return length;
}

/* Draws one text at the left of a line and one at the right. The left one is cut to fit. */
static void draw_text_pair(const struct pen *pen, int y, const char *left, uint32_t left_colour,
			   const char *right, uint32_t right_colour)
{
	int width = font_measure(pen->font, right, strlen(right));

	draw_text(pen, y, left, fitting_length(pen, left, width), left_colour);
	font_draw(pen->font, &pen->image, lround((WIDTH - PADDING - 2) * pen->x_scale) - width,
		  lround((y + FONT_SIZE) * pen->y_scale), right, strlen(right), right_colour);
}

/* Draws the hint, word-wrapped, and returns its number of lines. If @y is 0, only counts them. */
static int draw_hint(const struct pen *pen, int y, const struct menu_view *view)
{
	int max_lines = (MAX_HEIGHT - (MIN_ROWS + 1) * ROW_HEIGHT - 2 * PADDING) / HINT_HEIGHT;
	int lines = 0;

	for (const char *text = view->hint; *text && lines < max_lines; lines++) {
		int length = text_wrap_length(text, fitting_length(pen, text, 0)) ?: 1;

		if (y)
			draw_text(pen, y + lines * HINT_HEIGHT, text, length,
				  view->hint_is_warning ? WARNING_TEXT : DIM_TEXT);
		text += length + strspn(text + length, " ");
	}

	return lines;
}

/* Draws the menu's empty box, centred horizontally, and points @pen at it. */
static void draw_box(struct osd *osd, struct pen *pen, double top, int height)
{
	double left = (osd->draft.width / pen->x_scale - WIDTH) / 2;

	osd->box = to_pixels(pen, left, top, WIDTH, height);
	pen->image = image_part(&osd->draft, osd->box);

	fill(pen, 0, 0, WIDTH + 1, height + 1, BORDER);
	fill(pen, 1, 1, WIDTH - 2, height - 2, BACKGROUND);
}

/* Draws only @item and its bar, so that the pattern can be seen while the value changes. */
static void draw_bar(struct osd *osd, struct pen *pen, const struct menu_item *item)
{
	int length = WIDTH - 2 * PADDING;

	draw_box(osd, pen, BAR_TOP * osd->draft.height / pen->y_scale,
		 ROW_HEIGHT + BAR_SIZE + 2 + PADDING);
	draw_text_pair(pen, 1, item->label, DIM_TEXT, item->value, NORMAL_TEXT);
	fill(pen, PADDING, ROW_HEIGHT + 3, length, BAR_SIZE, CURSOR);
	fill(pen, PADDING, ROW_HEIGHT + 3, length * item->bar_fraction, BAR_SIZE, FILLED);
}

static void draw_list(struct osd *osd, struct pen *pen, const struct menu_view *view)
{
	int hint_height = draw_hint(pen, 0, view) * HINT_HEIGHT + (*view->hint ? 3 : 0);
	int first = ROW_HEIGHT + PADDING + hint_height;
	int rows = fmin(fmin(view->count, MAX_ROWS), (MAX_HEIGHT - first - PADDING) / ROW_HEIGHT);
	int height = first + rows * ROW_HEIGHT + PADDING - 2;

	draw_box(osd, pen, (osd->draft.height / pen->y_scale - height) / 2, height);
	draw_text_pair(pen, 1, view->title, HEADING, view->corner, WARNING_TEXT);
	fill(pen, 0, ROW_HEIGHT + 2, WIDTH, 1, BORDER);
	draw_hint(pen, ROW_HEIGHT + PADDING - 1, view);

	osd->top = clamp(osd->top, view->selected - rows + 1, view->selected);
	osd->top = clamp(osd->top, 0, view->count - rows);
	for (int i = 0; i < rows; i++) {
		const struct menu_item *item = &view->items[osd->top + i];
		bool selected = osd->top + i == view->selected;
		uint32_t ink = selected ? GREY(255) : NORMAL_TEXT;

		if (item->locked)
			ink = DIM_TEXT;
		if (selected)
			fill(pen, 2, first + i * ROW_HEIGHT, WIDTH - 2 - PADDING, ROW_HEIGHT,
			     CURSOR);
		draw_text_pair(pen, first + i * ROW_HEIGHT, item->label, ink, item->value, ink);
	}

	/* Draw the scroll bar. */
	if (rows < view->count)
		fill(pen, WIDTH - BAR_SIZE,
		     first + (double)rows * ROW_HEIGHT * osd->top / view->count, 2,
		     (double)rows * ROW_HEIGHT * rows / view->count, HEADING);
}

static void draw_menu(struct osd *osd, const struct menu_view *view)
{
	double units = osd->draft.height < HIGH_RES_LINES ? 240 : 320;
	struct pen pen = {
		osd->font, .x_scale = osd->draft.width / (units * 4 / 3),
		.y_scale = osd->draft.height / units,
	};

	font_resize(osd->font, fmax(lround(FONT_SIZE * pen.x_scale), 1),
		    fmax(lround(FONT_SIZE * pen.y_scale), 1));
	osd->box = (struct rect){ };
	if (view->extent == EXTENT_LIST)
		draw_list(osd, &pen, view);
	else if (view->extent == EXTENT_BAR)
		draw_bar(osd, &pen, &view->items[view->selected]);
}

static void resize_image(struct image *image, const struct image *like)
{
	free(image->pixels);
	*image = (struct image){
		check_alloc(calloc((size_t)like->width * like->height, sizeof(*image->pixels))),
		like->width, like->height, like->width,
	};
}

/* Shows @view on @screen, redrawing only what has changed. A failure releases the screen. */
int osd_draw(struct osd *osd, const struct menu_view *view, struct screen *screen)
{
	const struct image *image = &screen->canvas.image;
	bool new_canvas = screen->canvas.empty;
	struct rect dirty = osd->box;

	if (!new_canvas && !memcmp(view, &osd->shown, sizeof(*view)))
		return 0;

	if (new_canvas) {
		resize_image(&osd->backdrop, image);
		resize_image(&osd->draft, image);
	}
	if (new_canvas || !pattern_is_same(&view->pattern, &osd->shown.pattern)) {
		pattern_draw(&view->pattern, &osd->backdrop, screen->colour_bits);
		dirty = (struct rect){ 0, 0, image->width, image->height };
	}

	image_copy(&osd->draft, &osd->backdrop, dirty);
	draw_menu(osd, view);
	image_copy(image, &osd->draft, dirty);
	image_copy(image, &osd->draft, osd->box);
	memcpy(&osd->shown, view, sizeof(*view));

	return screen_show(screen);
}

void osd_free(struct osd *osd)
{
	free(osd->backdrop.pixels);
	free(osd->draft.pixels);
}
