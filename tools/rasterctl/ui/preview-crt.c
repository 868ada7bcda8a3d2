// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of a tube: the test card, bent and tinted by the chassis and the two
 * chips. What the data sheets cannot know is assumed here, and listed in
 * Documentation/preview.rst.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "model/curves.h"
#include "ui/patterns.h"
#include "ui/preview.h"

#define CARD_WIDTH		640
#define CARD_HEIGHT		480

/* The data sheet states its corrections at the largest ramp: 3.75 Vpp. */
#define FULL_RAMP_V		1.875

/* Assumptions */
#define FILL			0.75	/* of the face, at the defaults */
#define WIDTH_PER_VOLT		0.10	/* of E/W output; more volts narrow the line */
#define ACTIVE_LINE		0.80	/* of the line period */
#define VOLTS_PER_UA		0.002	/* of cut-off current, as amplifier output */
#define WIDTH_PER_DUTY		0.50	/* from none to full, as a share of the default width */
#define DEGREES_PER_DUTY	6.0	/* clockwise, likewise */
#define WHITE_LEVEL		0.80	/* of the picture file's range, at the defaults */

/* Where one line of the card lands; the face runs from -1 / FILL to 1 / FILL. */
struct scan {
	double y;
	double centre;
	double half_width;
};

struct gun {
	double swing;
	double bias;
};

static double standard(enum kb2512_field field)
{
	return deflection_value(field, kb2512_fields[field].def);
}

/* Each enable is the field before the one that it enables. */
static double correction(const int *val, enum kb2512_field field)
{
	return val[field - 1] ? deflection_value(field, val[field]) : 0;
}

/* @t runs from -1 at the top of the card to 1 at its bottom. */
static struct scan scan_at(const int *val, double t)
{
	/* S is given at a quarter of the ramp and C at its middle, in % of its 2 units. */
	double bow = (1 - t * t) * (correction(val, KB2512_S_CORRECTION) * t / 0.375 +
				    correction(val, KB2512_C_CORRECTION)) / 50;
	double size = val[KB2512_V_RAMP] ? deflection_value(KB2512_V_SIZE, val[KB2512_V_SIZE]) :
					   0.01;
	double volts = size / 2 * (t + bow) +
		       deflection_value(KB2512_V_POSITION, val[KB2512_V_POSITION]) -
		       standard(KB2512_V_POSITION);
	double u = volts / FULL_RAMP_V;
	/* The tube's own pincushion is just what the default corrects. */
	double pincushion = correction(val, KB2512_PINCUSHION) - standard(KB2512_PINCUSHION);
	double east_west = correction(val, KB2512_KEYSTONE) * u / 2 + pincushion * u * u +
			   correction(val, KB2512_CORNER) * u * u * u * u;
	double phase = -deflection_value(KB2512_H_POSITION, val[KB2512_H_POSITION]) +
		       correction(val, KB2512_PARALLELOGRAM) * u / 2 +
		       correction(val, KB2512_PIN_BALANCE) * u * u;

	return (struct scan){
		.y = volts / (standard(KB2512_V_SIZE) / 2),
		.centre = phase / 100 / ACTIVE_LINE * 2,
		.half_width = 1 - WIDTH_PER_VOLT * east_west,
	};
}

/* The ramp always rises, so bisection finds the line that lands on @y. */
static double line_at(const int *val, double y)
{
	double low = -1.1, high = 1.1;

	for (int i = 0; i < 20; i++) {
		double middle = (low + high) / 2;

		if (scan_at(val, middle).y < y)
			low = middle;
		else
			high = middle;
	}

	return low;
}

static struct gun gun_volts(const int *val, unsigned int colour)
{
	double ua = cutoff_ua(val[KA2504_RED_CUTOFF + colour]) + 80 * val[KA2504_CUTOFF_OFFSET] +
		    cutoff_brightness_ua(val[KA2504_CUTOFF_BRIGHTNESS]);

	return (struct gun){
		.swing = gain_vpp(val[KA2504_RED_GAIN + colour]) *
			 contrast_ratio(val[KA2504_CONTRAST]),
		.bias = black_volts(val[KA2504_BRIGHTNESS]) + VOLTS_PER_UA * ua,
	};
}

/*
 * What a gun shows for each input level. The defaults are a neutral white with
 * black just at cut-off, and the viewer's screen has the tube's gamma.
 */
static void gun_response(const int *val, unsigned int colour, uint8_t response[256])
{
	struct gun gun = gun_volts(val, colour), neutral;
	struct control_values defaults;

	settings_clear(&defaults);
	settings_fill_defaults(&defaults);
	neutral = gun_volts(defaults.val[KA2504], colour);

	for (int level = 0; level < 256; level++) {
		double volts = gun.swing * level / 255 + gun.bias - neutral.bias;

		response[level] = lround(255 * clamp(WHITE_LEVEL * volts / neutral.swing, 0, 1));
	}
}

/* A bilinear sample, in 1/256 of a pixel; outside the card there is no beam. */
static uint32_t sample(const struct image *card, uint8_t response[3][256], int x, int y)
{
	unsigned int sum[3] = { };

	for (int corner = 0; corner < 4; corner++) {
		int right = corner & 1, below = corner >> 1;
		int column = (x >> 8) + right, row = (y >> 8) + below;
		unsigned int weight = (right ? x & 255 : 256 - (x & 255)) *
				      (below ? y & 255 : 256 - (y & 255));
		uint32_t pixel;

		if (column < 0 || column >= card->width || row < 0 || row >= card->height)
			continue;

		pixel = card->pixels[row * card->stride + column];
		for (int i = 0; i < 3; i++)
			sum[i] += weight * response[i][pixel >> (16 - 8 * i) & 255];
	}

	return RGB(sum[0] >> 16, sum[1] >> 16, sum[2] >> 16);
}

/* From a position between -1 and 1 to 1/256 of a pixel */
static double subpixel(double position, int size)
{
	return 256 * ((position + 1) / 2 * size - 0.5);
}

/* How far a PWM is from its default, as a share of its full duty cycle */
static double duty_offset(const struct control_values *settings, enum chassis_field field)
{
	return (settings->val[CHASSIS][field] - chassis_fields[field].def) /
	       (double)CHASSIS_FULL_DUTY;
}

/* The rotation coil turns the whole raster about the centre of the face. */
static void rotate(const struct image *image, double degrees)
{
	size_t size = (size_t)image->height * image->stride * sizeof(*image->pixels);
	double sine = sin(degrees * M_PI / 180), cosine = cos(degrees * M_PI / 180);
	double middle_x = (image->width - 1) / 2.0, middle_y = (image->height - 1) / 2.0;
	struct image level = *image;
	uint8_t as_is[3][256];

	level.pixels = memcpy(check_alloc(malloc(size)), image->pixels, size);
	for (int i = 0; i < 3 * 256; i++)
		as_is[i / 256][i % 256] = i % 256;

	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			double right = x - middle_x, down = y - middle_y;
			double from_x = middle_x + right * cosine + down * sine;
			double from_y = middle_y + down * cosine - right * sine;

			image->pixels[y * image->stride + x] =
				sample(&level, as_is, 256 * from_x, 256 * from_y);
		}
	}

	free(level.pixels);
}

/* @image starts out black. */
void preview_draw_crt(const struct control_values *settings, const struct image *image)
{
	struct image card = { NULL, CARD_WIDTH, CARD_HEIGHT, CARD_WIDTH };
	double width = FILL * (1 + WIDTH_PER_DUTY * duty_offset(settings, CHASSIS_H_SIZE));
	double degrees = DEGREES_PER_DUTY * duty_offset(settings, CHASSIS_ROTATION);
	const int *val = settings->val[KB2512];
	uint8_t response[3][256];

	if (settings->val[KA2504][KA2504_BLANK] || !val[KB2512_H_DRIVE])
		return;

	card.pixels = check_alloc(calloc(CARD_WIDTH * CARD_HEIGHT, sizeof(*card.pixels)));
	pattern_draw(pattern_find("card"), &card, 8);
	for (unsigned int colour = 0; colour < 3; colour++)
		gun_response(settings->val[KA2504], colour, response[colour]);

	for (int y = 0; y < image->height; y++) {
		double t = line_at(val, ((2.0 * y + 1) / image->height - 1) / FILL);
		struct scan scan = scan_at(val, t);
		double left = ((1.0 / image->width - 1) / width - scan.centre) / scan.half_width;
		double step = 256.0 * CARD_WIDTH / image->width / width / scan.half_width;
		double start = subpixel(left, CARD_WIDTH);
		int row = subpixel(t, CARD_HEIGHT);

		for (int x = 0; x < image->width; x++)
			image->pixels[y * image->stride + x] =
				sample(&card, response, start + x * step, row);
	}

	free(card.pixels);
	if (degrees)
		rotate(image, degrees);
}
