// SPDX-License-Identifier: GPL-2.0-only
/* Makes seeded sequences of updates, with their bytes worked out from the data sheets. */

#include <ctype.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "sheets.h"
#include "update.h"

/* A control that the updates may change, and its value */
struct ctrl {
	char name[32];
	__u32 id;
	int max;
	int val;
};

/* Updates leave these controls out: setting one also makes the driver read the status. */
static const char policy_controls[] =
	" forced_frequency free_run_frequency h_drive sync_source sync_loss_action v_ramp ";

/* Returns whether @name is in @names, a list with a space before and after each name. */
static bool list_contains(const char *names, const char *name)
{
	char word[40];

	snprintf(word, sizeof(word), " %.31s ", name);

	return strstr(names, word);
}

/* Fills @ctrls with the chip's controls that updates may change, and returns their number. */
static unsigned int find_controls(enum chip chip, struct ctrl *ctrls)
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	int fd = open_node(chip);
	unsigned int count = 0;

	for (; !ioctl(fd, VIDIOC_QUERYCTRL, &query); query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		struct v4l2_control control = { query.id };
		struct ctrl *ctrl = &ctrls[count];

		if (query.flags & V4L2_CTRL_FLAG_READ_ONLY || ioctl(fd, VIDIOC_G_CTRL, &control))
			continue;

		*ctrl = (struct ctrl){ .id = query.id, .max = query.maximum, .val = control.value };
		for (int i = 0; query.name[i]; i++)
			ctrl->name[i] = query.name[i] == ' ' ? '_' : tolower(query.name[i]);
		if (!list_contains(policy_controls, ctrl->name) && strcmp(ctrl->name, "shutdown"))
			count++;
	}
	close(fd);

	return count;
}

/* Fills @regs with the register values that those controls give, by the data sheet. */
static void pack_registers(enum chip chip, const struct ctrl *ctrls, unsigned int count, __u8 *regs)
{
	const struct sheet *sheet = &sheets[chip];

	memcpy(regs, sheet->defaults, sheet->num_regs);
	for (const struct sheet_field *field = sheet->fields;
	     field < sheet->fields + sheet->num_fields; field++) {
		for (unsigned int i = 0; i < count; i++) {
			if (!strcmp(ctrls[i].name, field->name))
				regs[field->reg] = sheet_put(field, regs[field->reg], ctrls[i].val);
		}
	}
}

static void add_write(struct update *update, unsigned int first, unsigned int second)
{
	update->writes[update->num_writes][0] = first;
	update->writes[update->num_writes++][1] = second;
}

/*
 * Adds a write for each register that changes, and counts the fewest bytes that can carry them. The
 * KA2504 needs 1 + 2n bytes for n registers; unblanking it rewrites all nine, for safety. On the
 * KB2512, each gap between changed registers costs its length or the two bytes that start a new
 * burst, whichever is less.
 */
static void add_register_writes(enum chip chip, const __u8 *old, const __u8 *new,
				struct update *update)
{
	bool unblanks = chip == CHIP_KA2504 && old[0x01] & ~new[0x01] & 0x80;
	unsigned int gap = 2;

	for (unsigned int reg = 0; reg < sheets[chip].num_regs; reg++) {
		if (old[reg] == new[reg] && !unblanks) {
			if (gap < 2)
				gap++;
			continue;
		}

		if (chip == CHIP_KB2512)
			update->least_bytes += gap + 1;
		else
			update->least_bytes += update->num_writes ? 2 : 3;
		add_write(update, reg, new[reg]);
		gap = 0;
	}
}

/*
 * Adds a word for each DAC that changes: command 0x9 loads DAC A and 0xa DAC B, and the code is in
 * bits 11 to 2. One word is enough to give both DACs the same code.
 */
static void add_dac_writes(const struct ctrl *old, const struct ctrl *new, struct update *update)
{
	for (int dac = 0; dac < 2; dac++) {
		if (old[dac].val != new[dac].val)
			add_write(update, (0x9 + dac) << 4 | new[dac].val >> 6, new[dac].val << 2);
	}

	if (update->num_writes == 2 && new[0].val == new[1].val)
		update->least_bytes = 2;
	else
		update->least_bytes = 2 * update->num_writes;
}

/*
 * Returns @count updates, which start from the chip's present controls. Each changes all the
 * controls in @names, a list with a space before and after each name; "*" means every control, and
 * NULL a random few. The caller frees the array.
 */
struct update *make_updates(enum chip chip, const char *names, unsigned int count)
{
	struct update *updates = calloc(count, sizeof(*updates));
	struct ctrl ctrls[32], before[32];
	unsigned int num_ctrls = find_controls(chip, ctrls), seed = 1;
	__u8 old[16], new[16];

	if (!updates || !num_ctrls)
		errx(1, "cannot prepare the updates of the %s", chip_names[chip]);

	for (struct update *update = updates; update < updates + count; update++) {
		unsigned int odds = 1 + rand_r(&seed) % num_ctrls;

		memcpy(before, ctrls, sizeof(ctrls));
		for (struct ctrl *ctrl = ctrls; ctrl < ctrls + num_ctrls; ctrl++) {
			if (names && *names != '*' && !list_contains(names, ctrl->name))
				continue;
			if (!names && rand_r(&seed) % odds)
				continue;

			ctrl->val = (ctrl->val + 1 + rand_r(&seed) % ctrl->max) % (ctrl->max + 1);
			update->controls[update->num_controls++] =
				(struct v4l2_ext_control){ .id = ctrl->id, .value = ctrl->val };
		}

		if (chip == CHIP_ADD8502) {
			add_dac_writes(before, ctrls, update);
		} else {
			pack_registers(chip, before, num_ctrls, old);
			pack_registers(chip, ctrls, num_ctrls, new);
			add_register_writes(chip, old, new, update);
		}
	}

	return updates;
}
