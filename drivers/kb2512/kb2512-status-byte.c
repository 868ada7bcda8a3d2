// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the KB2512's status byte. No I/O. */

#include "kb2512-status-byte.h"

/* Returns @status with an axis marked as unlocked if the detectors have seen no sync for it. */
u8 kb2512_check_locks(u8 status)
{
	if (!(status & KB2512_ST_H_SEEN))
		status |= KB2512_ST_H_UNLOCKED;
	if (!(status & (KB2512_ST_V_SEEN | KB2512_ST_V_EXTRACTED)))
		status |= KB2512_ST_V_UNLOCKED;

	return status;
}

/*
 * Returns the kind of sync that the detection bits of @status show.
 *
 * The data sheet's table of sync priorities has no row for vertical sync on both inputs. Either
 * source would lock; this picks separate sync, as the chip does at power-on.
 */
enum kb2512_sync kb2512_decode_sync(u8 status)
{
	if (!(status & KB2512_ST_H_SEEN))
		return status & KB2512_ST_DETECTION ? KB2512_SYNC_V_ONLY : KB2512_SYNC_NONE;
	if (status & KB2512_ST_V_SEEN)
		return KB2512_SYNC_SEPARATE;

	return status & KB2512_ST_V_EXTRACTED ? KB2512_SYNC_COMPOSITE : KB2512_SYNC_H_ONLY;
}
