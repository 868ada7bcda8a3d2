// SPDX-License-Identifier: GPL-2.0-only

#include <stdarg.h>
#include <stdio.h>

#include "base/macros.h"
#include "capture/replay.h"

#define SEEN_WRITE	1
#define SEEN_READ	2

#define ALL_KA2504_REGS	((1U << KA2504_NUM_REGS) - 1)

/* Records why these cannot be the chips, unless there is a reason already, and ends @transfer. */
static __printf(2, 3) void object(struct transfer *transfer, const char *fmt, ...)
{
	struct replay_result *replayed = transfer->replayed;
	va_list args;

	transfer->replayed = NULL;
	if (replayed->mismatch[0])
		return;

	va_start(args, fmt);
	vsnprintf(replayed->mismatch, sizeof(replayed->mismatch), fmt, args);
	va_end(args);
	replayed->line = transfer->line;
}

static void write_register(const struct transfer *transfer, unsigned int reg, int byte)
{
	struct chip_history *chips = transfer->replayed->chips;

	history_write(&chips[transfer->kind], transfer->kind, reg, byte,
		      !value_history_last(&chips[KA2504].fields[KA2504_BLANK]));
}

static bool consists_of_pairs(const struct transfer *transfer)
{
	for (unsigned long i = 0; i < transfer->bytes; i += 2) {
		if (transfer->amplifier_bytes[i] >= KA2504_NUM_REGS)
			return false;
	}

	return true;
}

/* Plays (sub-address, data) pairs. @complete is false if a NAK cut the transfer short. */
static void play_pairs(const struct transfer *transfer, bool complete)
{
	const __u8 *bytes = transfer->amplifier_bytes;
	struct replay_result *replayed = transfer->replayed;

	for (unsigned long i = 0; i + 1 < transfer->bytes; i += 2)
		write_register(transfer, bytes[i], bytes[i + 1]);

	if (transfer->bytes == 2)
		replayed->certain_regs |= 1U << bytes[0];
	if (transfer->bytes <= 2)
		return;

	replayed->certain_regs = 0;
	if (transfer->bytes % 2)
		replayed->unpaired += complete;
	else
		replayed->pair_writes++;
}

/*
 * Plays a whole write to the KA2504. Its data sheet shows two forms: pairs, and a special
 * sub-address followed by all nine registers. A write in neither form is not played. If it has
 * no more data than the chip has registers, the chip may just take bursts instead of pairs.
 */
static void play_amplifier_write(struct transfer *transfer, bool complete)
{
	const __u8 *bytes = transfer->amplifier_bytes;
	struct replay_result *replayed = transfer->replayed;
	unsigned long data_bytes = transfer->bytes - 1;
	bool special = bytes[0] >= KA2504_NUM_REGS;

	if (consists_of_pairs(transfer)) {
		play_pairs(transfer, complete);
	} else if (special && data_bytes == KA2504_NUM_REGS) {
		for (unsigned int reg = 0; reg < KA2504_NUM_REGS; reg++)
			write_register(transfer, reg, bytes[1 + reg]);
		replayed->auto_increment = bytes[0];
		replayed->certain_regs = ALL_KA2504_REGS;
	} else if (special && data_bytes <= 1) {
		object(transfer,
		       "the chip at 0x6e takes sub-address %02X, and a KA2504 has none past 08. It is another chip, which the driver could not blank: do not bind the driver to it",
		       bytes[0]);
	} else if (data_bytes + (special ? 0 : bytes[0]) > KA2504_NUM_REGS) {
		object(transfer,
		       "a write to 0x6e goes past register 08, the last of a KA2504, whether it is read as pairs or as a burst. It is another chip, or the capture has lost a start condition");
	} else {
		if (!replayed->not_pairs_line)
			replayed->not_pairs_line = transfer->line;
		replayed->certain_regs = 0;
	}
}

static void end_transfer(struct transfer *transfer, bool complete)
{
	if (transfer->replayed && transfer->kind == KA2504)
		play_amplifier_write(transfer, complete);
	transfer->replayed = NULL;
}

void replay_stop(struct transfer *transfer)
{
	end_transfer(transfer, true);
}

/* With 8 bits both chips' addresses are above 0x7f, so no transfer is in both outcomes. */
void replay_address(struct replay *replay, struct transfer *transfer, int address, bool read,
		    bool acknowledged)
{
	bool wide = address > 0x7f;
	struct replay_result *replayed = &replay->results[wide];

	replay_stop(transfer);
	replay->seen[address] |= read ? SEEN_READ : SEEN_WRITE;

	address >>= wide;
	if (read || (address != KA2504_ADDRESS && address != KB2512_ADDRESS))
		return;
	if (!acknowledged) {
		replayed->unanswered++;
		return;
	}

	*transfer = (struct transfer){
		replayed, address == KA2504_ADDRESS ? KA2504 : KB2512, replay->line,
	};
	if ((replayed->bus[transfer->kind] ?: transfer) != transfer)
		object(transfer, "two buses have a chip at 0x%02x; export one analyser's", address);
	else
		replayed->bus[transfer->kind] = transfer;
}

/* Plays a byte to the KB2512: a sub-address, and then data for it and the registers after it. */
static void play_deflection_byte(struct transfer *transfer, int byte)
{
	if (!transfer->bytes && byte >= KB2512_NUM_REGS)
		object(transfer,
		       "the chip at 0x46 takes sub-address %02X, and a KB2512 has none past 0F. It is another chip, such as that of an iMac G3 or eMac: do not bind the driver to it",
		       byte);
	else if (!transfer->bytes)
		transfer->reg = byte;
	else if (transfer->reg == KB2512_NUM_REGS)
		object(transfer,
		       "a write to 0x46 runs past register 0F, the last of a KB2512. It is another chip, or the capture has lost a start condition");
	else
		write_register(transfer, transfer->reg++, byte);
}

/* Nothing counts from the first byte that is not acknowledged. */
void replay_byte(struct replay *replay, struct transfer *transfer, int byte, bool acknowledged)
{
	if (!transfer->replayed)
		return;

	if (!acknowledged) {
		transfer->replayed->unanswered++;
		end_transfer(transfer, false);
		return;
	}

	transfer->line = replay->line;
	if (transfer->kind == KB2512)
		play_deflection_byte(transfer, byte);
	else if (transfer->bytes < MAX_AMPLIFIER_WRITE)
		transfer->amplifier_bytes[transfer->bytes] = byte;
	else
		object(transfer,
		       "a write to 0x6e has more than %d bytes. It is another chip, or the capture has lost its start conditions",
		       MAX_AMPLIFIER_WRITE);
	transfer->bytes++;
}

/* An address above 0x7f shows it; so does a bus on which each read is at a write's address + 1. */
bool replay_has_8_bit_addresses(const struct replay *replay)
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
