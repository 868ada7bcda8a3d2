// SPDX-License-Identifier: GPL-2.0-only
/* Seeded sequences of updates, with their bytes worked out from the data sheets. */

#include <ctype.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "sheets.h"
#include "update.h"

struct knob {
	char name[32];
	__u32 id;
	int max;
	int val;
};

/* These make the supervisor read the status, which is no part of an update. */
static const char policy_controls[] =
	" forced_frequency free_run_frequency h_drive sync_source sync_loss_action v_ramp ";

static bool lists(const char *names, const char *name)
{
	char word[40];

	snprintf(word, sizeof(word), " %.31s ", name);

	return strstr(names, word);
}

static unsigned int find_knobs(enum chip chip, struct knob *knobs)
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	int fd = open_node(chip);
	unsigned int count = 0;

	for (; !ioctl(fd, VIDIOC_QUERYCTRL, &query); query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		struct v4l2_control control = { query.id };
		struct knob *knob = &knobs[count];

		if (query.flags & V4L2_CTRL_FLAG_READ_ONLY || ioctl(fd, VIDIOC_G_CTRL, &control))
			continue;

		*knob = (struct knob){ .id = query.id, .max = query.maximum, .val = control.value };
		for (int i = 0; query.name[i]; i++)
			knob->name[i] = query.name[i] == ' ' ? '_' : tolower(query.name[i]);
		count += !lists(policy_controls, knob->name) && strcmp(knob->name, "shutdown");
	}
	close(fd);

	return count;
}

static void pack(enum chip chip, const struct knob *knobs, unsigned int count, __u8 *regs)
{
	const struct sheet *sheet = &sheets[chip];

	memcpy(regs, sheet->defaults, sheet->num_regs);
	for (const struct sheet_field *field = sheet->fields;
	     field < sheet->fields + sheet->num_fields; field++) {
		for (unsigned int i = 0; i < count; i++) {
			if (!strcmp(knobs[i].name, field->name))
				regs[field->reg] = sheet_put(field, regs[field->reg], knobs[i].val);
		}
	}
}

static void add_write(struct update *update, unsigned int first, unsigned int second)
{
	update->writes[update->num_writes][0] = first;
	update->writes[update->num_writes++][1] = second;
}

/*
 * KA2504: 1 + 2n, and an unblanking counts all nine, which safety asks for.
 * KB2512: each gap costs its length or a new burst's two bytes.
 */
static void price_registers(enum chip chip, const __u8 *old, const __u8 *new, struct update *update)
{
	bool unblanks = chip == KA && old[0x01] & ~new[0x01] & 0x80;
	unsigned int gap = 2;

	for (unsigned int reg = 0; reg < sheets[chip].num_regs; reg++) {
		if (old[reg] == new[reg] && !unblanks) {
			gap += gap < 2;
			continue;
		}

		update->least_bytes += chip == KB ? gap + 1 : 2 + !update->num_writes;
		add_write(update, reg, new[reg]);
		gap = 0;
	}
}

static void price_dacs(const struct knob *old, const struct knob *new, struct update *update)
{
	for (int dac = 0; dac < 2; dac++) {
		if (old[dac].val != new[dac].val)
			add_write(update, (0x9 + dac) << 4 | new[dac].val >> 6, new[dac].val << 2);
	}

	update->least_bytes = update->num_writes == 2 && new[0].val == new[1].val ? 2 :
			      2 * update->num_writes;
}

/*
 * Starts from the chip's present controls. Each update changes all that @names
 * lists between spaces; "*" is every control, and NULL a random few.
 */
struct update *updates_make(enum chip chip, const char *names, unsigned int count)
{
	struct update *updates = calloc(count, sizeof(*updates));
	struct knob knobs[32], before[32];
	unsigned int num_knobs = find_knobs(chip, knobs), seed = 1;
	__u8 old[16], new[16];

	if (!updates || !num_knobs)
		errx(1, "cannot prepare the updates of the %s", chip_names[chip]);

	for (struct update *update = updates; update < updates + count; update++) {
		unsigned int odds = 1 + rand_r(&seed) % num_knobs;

		memcpy(before, knobs, sizeof(knobs));
		for (struct knob *knob = knobs; knob < knobs + num_knobs; knob++) {
			if (names ? *names != '*' && !lists(names, knob->name) :
				    rand_r(&seed) % odds)
				continue;

			knob->val = (knob->val + 1 + rand_r(&seed) % knob->max) % (knob->max + 1);
			update->controls[update->num_controls++] =
				(struct v4l2_ext_control){ .id = knob->id, .value = knob->val };
		}

		if (chip == ADD) {
			price_dacs(before, knobs, update);
		} else {
			pack(chip, before, num_knobs, old);
			pack(chip, knobs, num_knobs, new);
			price_registers(chip, old, new, update);
		}
	}

	return updates;
}
