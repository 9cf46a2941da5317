/* SPDX-License-Identifier: MIT */
#include "helper/tool.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>

#include "helper/root.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

#define SEARCH_PATH "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
#define EXIT_CANNOT_RUN 127

static bool find_program(const char *name, char ret[static PATH_MAX])
{
	char directories[] = SEARCH_PATH, *rest = directories;

	for (const char *directory; (directory = strsep(&rest, ":"));)
		if (path_join(ret, directory, name) >= 0 && access(ROOTED(ret), X_OK) == 0)
			return true;
	return false;
}

bool tool_is_installed(const char *name)
{
	char program[PATH_MAX];

	return find_program(name, program);
}

/* The result must not depend on who started us, so the tool gets none of our variables. */
static _Noreturn void exec_tool(const char *program, const char *const *words, int output)
{
	static const char *const environment[] = { "PATH=" SEARCH_PATH, "LC_ALL=C", NULL };
	int input = open("/dev/null", O_RDONLY | O_CLOEXEC);
	sigset_t none;

	sigemptyset(&none);
	(void)sigprocmask(SIG_SETMASK, &none, NULL);
	(void)signal(SIGPIPE, SIG_DFL);
	if (dup2(output, STDOUT_FILENO) >= 0 && dup2(output, STDERR_FILENO) >= 0 &&
	    dup2(input, STDIN_FILENO) >= 0 &&
	    (!*root_directory() || chroot(root_directory()) == 0) && chdir("/") == 0)
		execve(program, (char *const *)words, (char *const *)environment);
	dprintf(output, "cannot run %s%s: %s\n", root_directory(), program, strerror(errno));
	_exit(EXIT_CANNOT_RUN);
}

/* cause gets the first line that reports an error, or else the last line. */
static void follow_output(FILE *output, const char *name, struct strlist *lines,
			  char cause[static MESSAGE_MAX])
{
	AUTO_FREE char *line = NULL;
	bool found_error = false;
	size_t capacity = 0;

	while (getline(&line, &capacity, output) >= 0) {
		const char *text = text_trim(line);

		if (lines)
			(void)strlist_add_exact(lines, text);
		else if (*text)
			log_info("%s: %s", name, text);
		if (*text && !found_error) {
			text_format(cause, MESSAGE_MAX, "%s", text);
			found_error = text_after(text, "E: ") || strstr(text, "ERROR") ||
				      strstr(text, strerror(ENOSPC));
		}
	}
}

int tool_run(const char *const *words, struct strlist *lines, struct error *error)
{
	char program[PATH_MAX], cause[MESSAGE_MAX] = "it printed nothing";
	int ends[2], status;
	FILE *output;
	pid_t child;

	if (!find_program(words[0], program))
		return error_set(error, -ENOENT, "%s is not installed", words[0]);
	if (pipe2(ends, O_CLOEXEC) < 0)
		return error_set_errno(error, -errno, "cannot run %s", program);
	child = fork();
	if (child == 0)
		exec_tool(program, words, ends[1]);
	if (child < 0)
		error_set_errno(error, -errno, "cannot run %s", program);
	close(ends[1]);

	output = fdopen(ends[0], "r");
	if (output) {
		follow_output(output, words[0], lines, cause);
		(void)fclose(output);
	} else {
		close(ends[0]);
	}
	if (child < 0)
		return -EIO;
	if (TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		return error_set_errno(error, -errno, "cannot wait for %s", program);
	if (WIFSIGNALED(status))
		return error_set(error, -EIO, "%s was killed by signal %d", words[0],
				 WTERMSIG(status));
	if (WEXITSTATUS(status) != 0)
		return error_set(error, -EIO, "%s failed with status %d (%.150s)", words[0],
				 WEXITSTATUS(status), cause);
	return 0;
}
