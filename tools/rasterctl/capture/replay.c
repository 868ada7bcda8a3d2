// SPDX-License-Identifier: GPL-2.0-only

#include <stdarg.h>
#include <stdio.h>

#include "base/macros.h"
#include "capture/replay.h"

#define SEEN_WRITE	1
#define SEEN_READ	2

/* Ends the transfer. Returns whether this is the first objection. */
static __printf(3, 4) bool object(const struct replay *replay, struct transfer *transfer,
				  const char *fmt, ...)
{
	struct outcome *outcome = transfer->outcome;
	va_list args;

	transfer->outcome = NULL;
	if (outcome->objection[0])
		return false;

	va_start(args, fmt);
	vsnprintf(outcome->objection, sizeof(outcome->objection), fmt, args);
	va_end(args);
	outcome->line = replay->line;

	return true;
}

void replay_stop(struct transfer *transfer)
{
	struct outcome *outcome = transfer->outcome;
	bool pairs = transfer->kind == KA2504;

	transfer->outcome = NULL;
	if (!outcome || transfer->bytes <= 2)
		return;

	if (pairs && transfer->bytes % 2)
		outcome->unpaired++;
	else
		outcome->chips[transfer->kind].bursts++;
}

/* With 8 bits both chips' addresses are above 0x7f, so no transfer is in both outcomes. */
void replay_address(struct replay *replay, struct transfer *transfer, int address, bool read,
		    bool acknowledged)
{
	bool wide = address > 0x7f;
	struct outcome *outcome = &replay->outcomes[wide];

	replay_stop(transfer);
	replay->seen[address] |= read ? SEEN_READ : SEEN_WRITE;

	address >>= wide;
	if (read || (address != KA2504_ADDRESS && address != KB2512_ADDRESS))
		return;
	if (!acknowledged) {
		outcome->unanswered++;
		return;
	}

	*transfer = (struct transfer){ outcome, address == KA2504_ADDRESS ? KA2504 : KB2512 };
	if ((outcome->bus[transfer->kind] ?: transfer) != transfer)
		object(replay, transfer, "two buses have a chip at 0x%02x; export one analyser's",
		       address);
	else
		outcome->bus[transfer->kind] = transfer;
}

static void write_register(const struct transfer *transfer, int byte)
{
	struct history *chips = transfer->outcome->chips;

	history_write(&chips[transfer->kind], transfer->kind, transfer->reg, byte,
		      !course_last(&chips[KA2504].fields[KA2504_BLANK]));
}

/* A sub-address, and then data for it and the registers after it */
static void deflection_byte(const struct replay *replay, struct transfer *transfer, int byte)
{
	if (!transfer->bytes && byte >= KB2512_NUM_REGS) {
		object(replay, transfer,
		       "the chip at 0x46 takes sub-address %02X, and a KB2512 has none past 0F. It is another chip, such as that of an iMac G3 or eMac: do not bind the driver to it",
		       byte);
	} else if (!transfer->bytes) {
		transfer->reg = byte;
	} else if (transfer->reg == KB2512_NUM_REGS) {
		object(replay, transfer,
		       "a write to 0x46 runs past register 0F, the last of a KB2512. It is another chip, or the capture has lost a start condition");
	} else {
		write_register(transfer, byte);
		transfer->reg++;
	}
}

/* Pairs of a sub-address and its data */
static void amplifier_byte(const struct replay *replay, struct transfer *transfer, int byte)
{
	struct outcome *outcome = transfer->outcome;

	if (transfer->bytes % 2)
		write_register(transfer, byte);
	else if (byte < KA2504_NUM_REGS)
		transfer->reg = byte;
	else if (transfer->bytes)
		outcome->not_pairs |= object(replay, transfer,
			"byte %lu of a write to 0x6e is %02X, where the driver has a sub-address up to 08. This chip does not get pairs, or it is no KA2504",
			transfer->bytes + 1, byte);
	else
		object(replay, transfer,
		       "the chip at 0x6e takes sub-address %02X, and a KA2504 has none past 08. It is another chip, or that is the auto-increment sub-address which the data sheet does not give",
		       byte);
}

/* Nothing counts from the first byte that is not acknowledged. */
void replay_byte(struct replay *replay, struct transfer *transfer, int byte, bool acknowledged)
{
	if (!transfer->outcome)
		return;

	if (!acknowledged) {
		transfer->outcome->unanswered++;
		transfer->outcome = NULL;
		return;
	}

	if (transfer->kind == KB2512)
		deflection_byte(replay, transfer, byte);
	else
		amplifier_byte(replay, transfer, byte);
	transfer->bytes++;
}

/* An address above 0x7f shows it; so does a bus on which each read is at a write's address + 1. */
bool replay_has_8_bits(const struct replay *replay)
{
	bool paired = false, seven = false;

	for (unsigned int address = 0; address < ARRAY_SIZE(replay->seen); address++) {
		__u8 seen = replay->seen[address];

		if (seen && address > 0x7f)
			return true;

		seven |= seen & (address % 2 ? SEEN_WRITE : SEEN_READ);
		paired |= address % 2 && seen && replay->seen[address - 1];
	}

	return paired && !seven;
}
