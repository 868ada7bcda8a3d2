/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs a user's command, which may fail, hang or never stop talking; and quotes for the shell. */

#ifndef RASTERCTL_SHELL_H
#define RASTERCTL_SHELL_H

#define SHELL_MAX_OUTPUT	(1024 * 1024)

int shell_run(const char *command, int seconds, int signals, char **output);
char *shell_quote(const char *text);

#endif
