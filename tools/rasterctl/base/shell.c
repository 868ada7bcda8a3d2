// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/events.h"
#include "base/report.h"
#include "base/shell.h"

#define LOOK_MS		20

/* @pipe is -1 after its end. */
struct child {
	pid_t pid;
	int pipe;
	char *output;
	size_t size;
};

/* In a session of its own, so that all that it starts can be ended, and nothing reads our keys. */
static int start(const char *command, struct child *child)
{
	char * const argv[] = { "sh", "-c", (char *)command, NULL };
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t none, all;
	int ends[2], error;

	if (pipe2(ends, O_CLOEXEC))
		return errno;

	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&files, ends[1], STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&files, ends[1], STDERR_FILENO);

	sigemptyset(&none);
	sigfillset(&all);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK |
				 POSIX_SPAWN_SETSIGDEF);

	error = posix_spawn(&child->pid, "/bin/sh", &files, &attributes, argv, environ);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	close(ends[1]);
	if (error)
		close(ends[0]);
	else
		child->pipe = ends[0];

	return error;
}

static void take_output(struct child *child)
{
	ssize_t len = read(child->pipe, child->output + child->size,
			   SHELL_MAX_OUTPUT - child->size);

	if (len <= 0) {
		close(child->pipe);
		child->pipe = -1;
	}

	for (; len > 0; len--, child->size++)
		child->output[child->size] = child->output[child->size] ?: ' ';
}

/* It is left to be reaped, so that its number stays its own until then. */
static bool has_ended(const struct child *child)
{
	siginfo_t info = { };

	return waitid(P_PID, child->pid, &info, WEXITED | WNOHANG | WNOWAIT) || info.si_pid;
}

/* Until it has ended and its output is in. What it left running may keep the pipe open. */
static int follow(struct child *child, int seconds, int signals)
{
	long long deadline = now_ms() + 1000LL * seconds;

	for (;;) {
		struct pollfd fds[] = { { signals, POLLIN }, { child->pipe, POLLIN } };
		bool ended = has_ended(child);

		poll(fds, ARRAY_SIZE(fds), ended ? 0 : LOOK_MS);
		if (fds[0].revents)
			return fail("was interrupted");
		if (fds[1].revents)
			take_output(child);
		else if (ended)
			return 0;

		if (child->size == SHELL_MAX_OUTPUT)
			return fail("prints without end");
		if (now_ms() > deadline)
			return fail("did not finish within %d s", seconds);
	}
}

/*
 * Sets @output to all that the command printed, to be freed whatever the result. @signals
 * is from open_termination_signalfd(). A failure's message goes on from the command's name.
 */
int shell_run(const char *command, int seconds, int signals, char **output)
{
	struct child child = { .output = check_alloc(calloc(1, SHELL_MAX_OUTPUT + 1)) };
	int status = 0, ret;

	/* Whoever started us may have had children reaped unseen. */
	signal(SIGCHLD, SIG_DFL);

	*output = child.output;
	ret = start(command, &child);
	if (ret)
		return fail("cannot be run: %s", strerror(ret));

	ret = follow(&child, seconds, signals);
	if (ret)
		kill(-child.pid, SIGKILL);
	/* One that is stuck in a driver must not keep the caller from tidying up. */
	waitpid(child.pid, &status, ret ? WNOHANG : 0);
	if (child.pipe >= 0)
		close(child.pipe);

	if (!ret && WIFSIGNALED(status))
		return fail("died of signal %d", WTERMSIG(status));
	if (!ret && WEXITSTATUS(status))
		return fail("failed with status %d", WEXITSTATUS(status));

	return ret;
}

/* Returns @text as one word of a command that the user may paste, to be freed. */
char *shell_quote(const char *text)
{
	static const char plain[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./@+-";
	char *word, *out;

	if (*text && !text[strspn(text, plain)])
		return xasprintf("%s", text);

	word = check_alloc(malloc(4 * strlen(text) + 3));
	for (out = stpcpy(word, "'"); *text; text++)
		out = stpcpy(out, *text == '\'' ? "'\\''" : (char[]){ *text, '\0' });
	stpcpy(out, "'");

	return word;
}
