/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs a user's command, which may fail, hang or print without end. Also quotes shell words. */

#ifndef RASTERCTL_SHELL_H
#define RASTERCTL_SHELL_H

#define SHELL_MAX_OUTPUT	(1024 * 1024)

int shell_run(const char *command, int seconds, int signal_fd, char **output);
char *shell_quote(const char *text);

#endif
