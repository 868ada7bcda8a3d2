// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sizes are in units of a 4:3 screen that is 240 high, or 320 where there are lines enough.
 * They stretch to any pixels, as the tube does. Nothing comes within 15 % of an edge.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "ui/osd.h"

#define FINE_LINES	400
#define WIDTH		216
#define MAX_HEIGHT	164
#define PADDING		5
#define TEXT		11
#define ROW		14
#define HINT_ROW	13
#define MAX_ROWS	8
#define MIN_ROWS	2
#define GROOVE		4
/* Of the screen's height: below the grey window */
#define BAR_TOP		0.71

#define PAPER		RGB(8, 12, 48)
#define BORDER		RGB(90, 110, 190)
#define INK		GREY(215)
#define FAINT		GREY(150)
#define HEADING		RGB(120, 220, 255)
#define NEWS		RGB(255, 220, 90)
#define CURSOR		RGB(40, 70, 190)
#define FILLED		RGB(90, 200, 110)

/* @image is the menu's box. The two scales are pixels a unit. */
struct pen {
	struct font *font;
	struct image image;
	double across;
	double down;
};

static struct rect scaled(const struct pen *pen, double x, double y, double width, double height)
{
	int left = lround(x * pen->across), top = lround(y * pen->down);
	int right = lround((x + width) * pen->across), bottom = lround((y + height) * pen->down);

	return (struct rect){ left, top, right - left, bottom - top };
}

static void fill(const struct pen *pen, double x, double y, double width, double height,
		 uint32_t colour)
{
	image_fill(&pen->image, scaled(pen, x, y, width, height), colour);
}

static void put(const struct pen *pen, int y, const char *text, int length, uint32_t colour)
{
	font_draw(pen->font, &pen->image, lround(PADDING * pen->across),
		  lround((y + TEXT) * pen->down), text, length, colour);
}

/* How much of @text fits beside @taken pixels */
static int fitting(const struct pen *pen, const char *text, int taken)
{
	int room = (WIDTH - 2 * PADDING - GROOVE) * pen->across - taken, length = 0;

	while (text[length] && (room -= font_measure(pen->font, text + length, 1)) >= 0)
		length++;

	return length;
}

/* One text at the left, which gives way, and one at the right */
static void put_pair(const struct pen *pen, int y, const char *left, uint32_t left_colour,
		     const char *right, uint32_t right_colour)
{
	int width = font_measure(pen->font, right, strlen(right));

	put(pen, y, left, fitting(pen, left, width), left_colour);
	font_draw(pen->font, &pen->image, lround((WIDTH - PADDING - 2) * pen->across) - width,
		  lround((y + TEXT) * pen->down), right, strlen(right), right_colour);
}

/* Returns the number of lines. With a @y of 0 it only counts them. */
static int put_hint(const struct pen *pen, int y, const struct menu_view *view)
{
	int lines = 0, most = (MAX_HEIGHT - (MIN_ROWS + 1) * ROW - 2 * PADDING) / HINT_ROW;

	for (const char *text = view->hint; *text && lines < most; lines++) {
		int length = text_wrap_length(text, fitting(pen, text, 0)) ?: 1;

		if (y)
			put(pen, y + lines * HINT_ROW, text, length,
			    view->hint_is_warning ? NEWS : FAINT);
		text += length + strspn(text + length, " ");
	}

	return lines;
}

/* Points the pen at an empty box, in the middle from side to side. */
static void open_box(struct osd *osd, struct pen *pen, double top, int height)
{
	osd->box = scaled(pen, (osd->draft.width / pen->across - WIDTH) / 2, top, WIDTH, height);
	pen->image = image_part(&osd->draft, osd->box);

	fill(pen, 0, 0, WIDTH + 1, height + 1, BORDER);
	fill(pen, 1, 1, WIDTH - 2, height - 2, PAPER);
}

static void draw_bar(struct osd *osd, struct pen *pen, const struct menu_item *item)
{
	int length = WIDTH - 2 * PADDING;

	open_box(osd, pen, BAR_TOP * osd->draft.height / pen->down, ROW + GROOVE + 2 + PADDING);
	put_pair(pen, 1, item->label, FAINT, item->value, INK);
	fill(pen, PADDING, ROW + 3, length, GROOVE, CURSOR);
	fill(pen, PADDING, ROW + 3, length * item->bar_fraction, GROOVE, FILLED);
}

static void draw_list(struct osd *osd, struct pen *pen, const struct menu_view *view)
{
	int first = ROW + PADDING + put_hint(pen, 0, view) * HINT_ROW + (*view->hint ? 3 : 0);
	int rows = fmin(fmin(view->count, MAX_ROWS), (MAX_HEIGHT - first - PADDING) / ROW);
	int height = first + rows * ROW + PADDING - 2;

	open_box(osd, pen, (osd->draft.height / pen->down - height) / 2, height);
	put_pair(pen, 1, view->title, HEADING, view->corner, NEWS);
	fill(pen, 0, ROW + 2, WIDTH, 1, BORDER);
	put_hint(pen, ROW + PADDING - 1, view);

	osd->top = clamp(osd->top, view->selected - rows + 1, view->selected);
	osd->top = clamp(osd->top, 0, view->count - rows);
	for (int i = 0; i < rows; i++) {
		const struct menu_item *item = &view->items[osd->top + i];
		bool selected = osd->top + i == view->selected;
		uint32_t ink = item->locked ? FAINT : selected ? GREY(255) : INK;

		if (selected)
			fill(pen, 2, first + i * ROW, WIDTH - 2 - PADDING, ROW, CURSOR);
		put_pair(pen, first + i * ROW, item->label, ink, item->value, ink);
	}

	if (rows < view->count)
		fill(pen, WIDTH - GROOVE, first + (double)rows * ROW * osd->top / view->count, 2,
		     (double)rows * ROW * rows / view->count, HEADING);
}

static void draw_menu(struct osd *osd, const struct menu_view *view)
{
	double units = osd->draft.height < FINE_LINES ? 240 : 320;
	struct pen pen = {
		osd->font, .across = osd->draft.width / (units * 4 / 3),
		.down = osd->draft.height / units,
	};

	font_resize(osd->font, fmax(lround(TEXT * pen.across), 1),
		    fmax(lround(TEXT * pen.down), 1));
	osd->box = (struct rect){ };
	if (view->extent == EXTENT_LIST)
		draw_list(osd, &pen, view);
	else if (view->extent == EXTENT_BAR)
		draw_bar(osd, &pen, &view->items[view->selected]);
}

static void resize(struct image *image, const struct image *like)
{
	free(image->pixels);
	*image = (struct image){
		check_alloc(calloc((size_t)like->width * like->height, sizeof(*image->pixels))),
		like->width, like->height, like->width,
	};
}

/* Touches only what has changed. A failure releases the screen. */
int osd_draw(struct osd *osd, const struct menu_view *view, struct screen *screen)
{
	const struct image *image = &screen->canvas.image;
	bool fresh = screen->canvas.blank;
	struct rect old = osd->box;

	if (!fresh && !memcmp(view, &osd->shown, sizeof(*view)))
		return 0;

	if (fresh) {
		resize(&osd->backdrop, image);
		resize(&osd->draft, image);
	}
	if (fresh || !pattern_is_same(&view->pattern, &osd->shown.pattern)) {
		pattern_draw(&view->pattern, &osd->backdrop, screen->colour_bits);
		old = (struct rect){ 0, 0, image->width, image->height };
	}

	image_copy(&osd->draft, &osd->backdrop, old);
	draw_menu(osd, view);
	image_copy(image, &osd->draft, old);
	image_copy(image, &osd->draft, osd->box);
	memcpy(&osd->shown, view, sizeof(*view));

	return screen_show(screen);
}

void osd_free(struct osd *osd)
{
	free(osd->backdrop.pixels);
	free(osd->draft.pixels);
}
