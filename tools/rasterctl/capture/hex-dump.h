/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the bytes back from a hex dump, whichever program printed it. */

#ifndef RASTERCTL_HEX_DUMP_H
#define RASTERCTL_HEX_DUMP_H

#include <stddef.h>
#include <stdint.h>

#define HEX_SIGNATURE_SIZE	8

uint8_t *hex_dump_read(const char *text, const uint8_t signature[HEX_SIGNATURE_SIZE], size_t *size);

#endif
