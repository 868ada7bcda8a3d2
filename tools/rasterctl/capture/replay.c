// SPDX-License-Identifier: GPL-2.0-only
/* Interprets I2C transfers as a KA2504 and a KB2512 would, and records the register writes. */

#include <stdarg.h>
#include <stdio.h>

#include "base/macros.h"
#include "capture/replay.h"

#define SEEN_WRITE	1
#define SEEN_READ	2

#define ALL_KA2504_REGS	((1U << KA2504_NUM_REGS) - 1)

/*
 * Records why the traffic cannot be meant for these chips, unless an earlier reason is recorded,
 * and ignores the rest of @transfer.
 */
static __printf(2, 3) void reject_transfer(struct transfer *transfer, const char *fmt, ...)
{
	struct replay_result *replayed = transfer->replayed;
	va_list args;

	transfer->replayed = NULL;
	if (replayed->mismatch[0])
		return;

	va_start(args, fmt);
	vsnprintf(replayed->mismatch, sizeof(replayed->mismatch), fmt, args);
	va_end(args);
	replayed->mismatch_line = transfer->line;
}

static void write_register(const struct transfer *transfer, unsigned int reg, int byte)
{
	struct chip_history *chips = transfer->replayed->chips;
	bool video_on = value_history_last(&chips[KA2504].fields[KA2504_BLANK]) == 0;

	history_write(&chips[transfer->kind], transfer->kind, reg, byte, video_on);
}

static bool consists_of_pairs(const struct transfer *transfer)
{
	for (unsigned long i = 0; i < transfer->bytes; i += 2) {
		if (transfer->amplifier_bytes[i] >= KA2504_NUM_REGS)
			return false;
	}

	return true;
}

/* Replays (sub-address, data) pairs. @complete is false if a NAK cut the transfer short. */
static void replay_pairs(const struct transfer *transfer, bool complete)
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
	if (transfer->bytes % 2 == 0)
		replayed->pair_writes++;
	else if (complete)
		replayed->odd_length_writes++;
}

/*
 * Replays a whole write to the KA2504. Its data sheet shows two forms: pairs, and a special
 * sub-address followed by all nine registers. A write in neither form is not replayed. If its data
 * would fit the registers, it is only noted, since the chip may take bursts instead of pairs.
 * Otherwise the capture is rejected.
 */
static void replay_amplifier_write(struct transfer *transfer, bool complete)
{
	const __u8 *bytes = transfer->amplifier_bytes;
	struct replay_result *replayed = transfer->replayed;
	unsigned long data_bytes = transfer->bytes - 1;
	bool special = bytes[0] >= KA2504_NUM_REGS;

	if (consists_of_pairs(transfer)) {
		replay_pairs(transfer, complete);
	} else if (special && data_bytes == KA2504_NUM_REGS) {
		for (unsigned int reg = 0; reg < KA2504_NUM_REGS; reg++)
			write_register(transfer, reg, bytes[1 + reg]);
		replayed->auto_increment = bytes[0];
		replayed->certain_regs = ALL_KA2504_REGS;
	} else if (special && data_bytes <= 1) {
		reject_transfer(transfer,
				"the chip at 0x6e takes sub-address %02X, and a KA2504 has none past 08. It is another chip, which the driver could not blank: do not bind the driver to it",
				bytes[0]);
	} else if (data_bytes + (special ? 0 : bytes[0]) > KA2504_NUM_REGS) {
		reject_transfer(transfer,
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
		replay_amplifier_write(transfer, complete);
	transfer->replayed = NULL;
}

void replay_stop(struct transfer *transfer)
{
	end_transfer(transfer, true);
}

/*
 * Starts a transfer to @address. Whether the file's addresses have 7 or 8 bits is not known yet.
 * But with 8 bits both chips' addresses are above 0x7f, so each transfer counts towards just one of
 * the two results.
 */
void replay_address(struct replay *replay, struct transfer *transfer, int address, bool read,
		    bool acknowledged)
{
	bool eight_bit = address > 0x7f;
	struct replay_result *replayed = eight_bit ? &replay->result_8_bit : &replay->result_7_bit;

	replay_stop(transfer);
	replay->seen[address] |= read ? SEEN_READ : SEEN_WRITE;

	if (eight_bit)
		address >>= 1;
	if (read || (address != KA2504_ADDRESS && address != KB2512_ADDRESS))
		return;
	if (!acknowledged) {
		replayed->unacknowledged++;
		return;
	}

	*transfer = (struct transfer){
		replayed, address == KA2504_ADDRESS ? KA2504 : KB2512, replay->line,
	};

	/* Each bus has one struct transfer, so its address identifies the bus. */
	if (replayed->bus[transfer->kind] && replayed->bus[transfer->kind] != transfer)
		reject_transfer(transfer,
				"two buses have a chip at 0x%02x; export only the analyser that is on the monitor's bus",
				address);
	else
		replayed->bus[transfer->kind] = transfer;
}

/* Replays a byte to the KB2512. The first is a sub-address; the rest fill registers from there. */
static void replay_deflection_byte(struct transfer *transfer, int byte)
{
	if (!transfer->bytes && byte >= KB2512_NUM_REGS)
		reject_transfer(transfer,
				"the chip at 0x46 takes sub-address %02X, and a KB2512 has none past 0F. It is another chip, such as that of an iMac G3 or eMac: do not bind the driver to it",
				byte);
	else if (!transfer->bytes)
		transfer->reg = byte;
	else if (transfer->reg == KB2512_NUM_REGS)
		reject_transfer(transfer,
				"a write to 0x46 runs past register 0F, the last of a KB2512. It is another chip, or the capture has lost a start condition");
	else
		write_register(transfer, transfer->reg++, byte);
}

/* Replays one data byte. A byte that is not acknowledged ends the transfer, and is not used. */
void replay_byte(struct replay *replay, struct transfer *transfer, int byte, bool acknowledged)
{
	if (!transfer->replayed)
		return;

	if (!acknowledged) {
		transfer->replayed->unacknowledged++;
		end_transfer(transfer, false);
		return;
	}

	transfer->line = replay->line;
	if (transfer->kind == KB2512)
		replay_deflection_byte(transfer, byte);
	else if (transfer->bytes < MAX_AMPLIFIER_WRITE)
		transfer->amplifier_bytes[transfer->bytes] = byte;
	else
		reject_transfer(transfer,
				"a write to 0x6e has more than %d bytes. It is another chip, or the capture has lost its start conditions",
				MAX_AMPLIFIER_WRITE);
	transfer->bytes++;
}

/*
 * Returns whether the file's addresses include the read/write bit. Any address above 0x7f proves
 * that they do. They also do if all writes are at even addresses, all reads are at odd ones, and
 * some read is at the address of a write plus 1.
 */
bool replay_has_8_bit_addresses(const struct replay *replay)
{
	bool has_write_read_pair = false, must_be_7_bit = false;

	for (unsigned int address = 0; address < ARRAY_SIZE(replay->seen); address++) {
		__u8 seen = replay->seen[address];

		if (seen && address > 0x7f)
			return true;

		if (seen & (address % 2 ? SEEN_WRITE : SEEN_READ))
			must_be_7_bit = true;
		if (address % 2 && seen && replay->seen[address - 1])
			has_write_read_pair = true;
	}

	return has_write_read_pair && !must_be_7_bit;
}
