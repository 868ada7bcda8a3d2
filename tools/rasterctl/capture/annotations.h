/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The annotations of sigrok's I2C decoder, such as "Address write: 46" and "ACK". sigrok-cli
 * and PulseView write them as lines of text, and DSView as a column of a table.
 */

#ifndef RASTERCTL_ANNOTATIONS_H
#define RASTERCTL_ANNOTATIONS_H

#include "capture/decoder.h"

extern const struct capture_format annotation_text_format;

int annotation_replay_text(struct decoder *decoder, const char *bus_name, const char *text);

bool annotation_line_is_recognised(const char *line);
int annotation_line_decode(struct decoder *decoder, char *line);
int annotation_queue_replay(struct decoder *decoder);

#endif
