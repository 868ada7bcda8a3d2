// SPDX-License-Identifier: GPL-2.0-only
/* Runs a shell command with limits on its time and output, and quotes words for the shell. */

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

#define POLL_MS		20

/* A running command. @pipe carries its output, and is -1 after end of file. */
struct child {
	pid_t pid;
	int pipe;
	char *output;
	size_t size;
};

/*
 * Starts @command, and returns 0 or an errno. The command gets its own session, so that one kill()
 * reaches every process that it starts, and none of them can read from our terminal.
 */
static int spawn_shell(const char *command, struct child *child)
{
	char * const argv[] = { "sh", "-c", (char *)command, NULL };
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t none, all;
	int pipe_fds[2], error;

	if (pipe2(pipe_fds, O_CLOEXEC))
		return errno;

	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&files, pipe_fds[1], STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&files, pipe_fds[1], STDERR_FILENO);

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
	close(pipe_fds[1]);
	if (error)
		close(pipe_fds[0]);
	else
		child->pipe = pipe_fds[0];

	return error;
}

static void read_output(struct child *child)
{
	ssize_t len = read(child->pipe, child->output + child->size,
			   SHELL_MAX_OUTPUT - child->size);

	if (len <= 0) {
		close(child->pipe);
		child->pipe = -1;
	}

	/* Replace NUL bytes, so that the output is one C string. */
	for (; len > 0; len--, child->size++) {
		if (!child->output[child->size])
			child->output[child->size] = ' ';
	}
}

/* Returns whether the child has exited. It is not reaped here, so its PID cannot be reused. */
static bool has_exited(const struct child *child)
{
	siginfo_t info = { };

	return waitid(P_PID, child->pid, &info, WEXITED | WNOHANG | WNOWAIT) || info.si_pid;
}

/*
 * Collects output until the child has exited and the pipe is empty. This does not wait for end of
 * file, because a background process of the child's may keep the pipe open.
 */
static int wait_for_child(struct child *child, int seconds, int signal_fd)
{
	long long deadline = now_ms() + 1000LL * seconds;

	for (;;) {
		struct pollfd fds[] = { { signal_fd, POLLIN }, { child->pipe, POLLIN } };
		bool exited = has_exited(child);

		poll(fds, ARRAY_SIZE(fds), exited ? 0 : POLL_MS);
		if (fds[0].revents)
			return fail("was interrupted");
		if (fds[1].revents)
			read_output(child);
		else if (exited)
			return 0;

		if (child->size == SHELL_MAX_OUTPUT)
			return fail("prints without end");
		if (now_ms() > deadline)
			return fail("did not finish within %d s", seconds);
	}
}

/*
 * Runs @command for at most @seconds, and sets *@output to everything that it printed. The caller
 * frees *@output, whatever the result. @signal_fd comes from open_termination_signalfd(). A
 * failure's message is worded to follow the command's name: "did not finish within 5 s".
 */
int shell_run(const char *command, int seconds, int signal_fd, char **output)
{
	struct child child = { .output = check_alloc(calloc(1, SHELL_MAX_OUTPUT + 1)) };
	int status = 0, ret;

	/* If SIGCHLD was inherited as ignored, the kernel would discard the exit status. */
	signal(SIGCHLD, SIG_DFL);

	*output = child.output;
	ret = spawn_shell(command, &child);
	if (ret)
		return fail("cannot be run: %s", strerror(ret));

	ret = wait_for_child(&child, seconds, signal_fd);
	if (ret)
		kill(-child.pid, SIGKILL);
	/* Do not wait for a killed child: it may be stuck in a driver, and we must clean up. */
	waitpid(child.pid, &status, ret ? WNOHANG : 0);
	if (child.pipe >= 0)
		close(child.pipe);

	if (!ret && WIFSIGNALED(status))
		return fail("died of signal %d", WTERMSIG(status));
	if (!ret && WEXITSTATUS(status))
		return fail("failed with status %d", WEXITSTATUS(status));

	return ret;
}

/* Returns @text quoted as one shell word, for a command to show the user. The caller frees it. */
char *shell_quote(const char *text)
{
	static const char safe_chars[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./@+-";
	char *word, *out;

	if (*text && !text[strspn(text, safe_chars)])
		return xasprintf("%s", text);

	word = check_alloc(malloc(4 * strlen(text) + 3));
	for (out = stpcpy(word, "'"); *text; text++) {
		if (*text == '\'')
			out = stpcpy(out, "'\\''");
		else
			*out++ = *text;
	}
	stpcpy(out, "'");

	return word;
}
