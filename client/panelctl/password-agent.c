/* SPDX-License-Identifier: MIT */
#include "client/panelctl/password-agent.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "lib/common/macros.h"
#include "lib/common/text.h"

static _Noreturn void exec_agent(int ready_fd, pid_t parent)
{
	int null = open("/dev/null", O_WRONLY | O_CLOEXEC);

	/* It must not outlive a panelctl that is interrupted. */
	if (prctl(PR_SET_PDEATHSIG, SIGTERM) < 0 || getppid() != parent)
		_exit(EXIT_FAILURE);

	/* It prompts on /dev/tty; nothing that it prints belongs in our output. */
	if (null < 0 || dup2(null, STDOUT_FILENO) < 0 || dup2(null, STDERR_FILENO) < 0 ||
	    fcntl(ready_fd, F_SETFD, 0) < 0)
		_exit(EXIT_FAILURE);

	execlp("pkttyagent", "pkttyagent", "--fallback", "--notify-fd", TEXT("%d", ready_fd),
	       (char *)NULL);
	_exit(EXIT_FAILURE);
}

pid_t password_agent_start(void)
{
	pid_t parent = getpid(), pid;
	int ready[2];
	char byte;

	if (geteuid() == 0 || !isatty(STDIN_FILENO) || pipe2(ready, O_CLOEXEC) < 0)
		return 0;

	pid = fork();
	if (pid == 0)
		exec_agent(ready[1], parent);

	/* The agent closes its end when it has registered, or by dying. */
	close(ready[1]);
	while (read(ready[0], &byte, 1) < 0 && errno == EINTR)
		;
	close(ready[0]);
	return pid > 0 ? pid : 0;
}

void password_agent_stop(pid_t *pid)
{
	if (*pid > 0 && kill(*pid, SIGTERM) == 0)
		(void)waitpid(*pid, NULL, 0);
	*pid = 0;
}
