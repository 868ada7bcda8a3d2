/* SPDX-License-Identifier: GPL-2.0-only */
/* The bits of the KB2512's status byte, and the pure functions that decode it. */

#ifndef KB2512_STATUS_BYTE_H
#define KB2512_STATUS_BYTE_H

#include <linux/bits.h>
#include <linux/types.h>

/* The bits of the status byte, from data sheet Table 17, read mode */
#define KB2512_ST_H_UNLOCKED	BIT(7)
#define KB2512_ST_V_UNLOCKED	BIT(6)
#define KB2512_ST_XRAY		BIT(5)
#define KB2512_ST_H_NEGATIVE	BIT(4)
#define KB2512_ST_V_NEGATIVE	BIT(3)
#define KB2512_ST_V_EXTRACTED	BIT(2)
#define KB2512_ST_H_SEEN	BIT(1)
#define KB2512_ST_V_SEEN	BIT(0)

#define KB2512_ST_UNLOCKED	(KB2512_ST_H_UNLOCKED | KB2512_ST_V_UNLOCKED)
#define KB2512_ST_POLARITY	(KB2512_ST_H_NEGATIVE | KB2512_ST_V_NEGATIVE)
#define KB2512_ST_DETECTION	(KB2512_ST_V_EXTRACTED | KB2512_ST_H_SEEN | KB2512_ST_V_SEEN)

/* The kinds of sync signal that the chip's detectors can tell apart */
enum kb2512_sync {
	KB2512_SYNC_NONE,
	KB2512_SYNC_SEPARATE,
	KB2512_SYNC_COMPOSITE,
	KB2512_SYNC_H_ONLY,
	KB2512_SYNC_V_ONLY,
};

u8 kb2512_check_locks(u8 status);
enum kb2512_sync kb2512_decode_sync(u8 status);

#endif
