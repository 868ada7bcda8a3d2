/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads Raster's own lines from the system's log, which is the only history that there is. */

#ifndef RASTERCTL_SYSTEM_LOG_H
#define RASTERCTL_SYSTEM_LOG_H

/* The length of the time stamp with which each line of the journal begins, to the second */
#define JOURNAL_STAMP_LENGTH	19

/*
 * Each sets its last argument to text that the caller frees, and which is empty if nothing was
 * found. They fail if the log cannot be read.
 */
int system_log_unreset_trip(const char *device, char **line);
int system_log_journal_lines(unsigned int count, char **lines);
int system_log_kernel_lines(unsigned int count, char **lines);

#endif
