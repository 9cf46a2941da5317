/* SPDX-License-Identifier: MIT */
#include "client/panelctl/child.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include "client/panelctl/failure.h"

/* These are the statuses that a shell gives. */
#define EXIT_CANNOT_RUN 126
#define EXIT_NOT_FOUND 127
#define EXIT_SIGNAL_BASE 128

static _Noreturn void exec_command(char *const *words, bool json)
{
	struct error error;
	int code;

	execvp(words[0], words);
	code = error_set_errno(&error, -errno, "cannot run '%.200s'", words[0]);
	failure_report(FAILURE_OTHER, &error, json);
	_exit(code == -ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

int child_start(struct child *child, char *const *words, bool json)
{
	/* If our parent left SIGCHLD ignored, the kernel would discard the command's status. */
	sighandler_t inherited_handler = signal(SIGCHLD, SIG_DFL);
	sigset_t signals, inherited_mask;

	/* With these two the terminal stops a background job, and we have to stop with it. */
	sigfillset(&signals);
	sigdelset(&signals, SIGTTIN);
	sigdelset(&signals, SIGTTOU);
	child->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	if (child->signal_fd < 0 || sigprocmask(SIG_BLOCK, &signals, &inherited_mask) < 0)
		return -errno;

	child->pid = fork();
	if (child->pid == 0) {
		(void)signal(SIGCHLD, inherited_handler);
		(void)sigprocmask(SIG_SETMASK, &inherited_mask, NULL);
		exec_command(words, json);
	}
	return child->pid < 0 ? -errno : 0;
}

static bool is_for_the_child(const struct child *child, const struct signalfd_siginfo *info)
{
	pid_t sender = (pid_t)info->ssi_pid;

	/* The terminal sends Ctrl-C to both of us, but its hang-up only to the session's leader. */
	if (info->ssi_code == SI_KERNEL)
		return (info->ssi_signo == SIGHUP || info->ssi_signo == SIGCONT) &&
		       getsid(0) == getpid();
	return info->ssi_signo != SIGCHLD && sender != child->pid && sender != getpid();
}

/* Lets a signal that we have blocked take its effect on this process. */
static void suffer(int number)
{
	sigset_t one;

	sigemptyset(&one);
	sigaddset(&one, number);
	(void)raise(number);
	(void)sigprocmask(SIG_UNBLOCK, &one, NULL);
	(void)sigprocmask(SIG_BLOCK, &one, NULL);
}

bool child_pass_signals(struct child *child)
{
	struct signalfd_siginfo info;

	while (read(child->signal_fd, &info, sizeof(info)) == sizeof(info)) {
		if (is_for_the_child(child, &info))
			(void)kill(child->pid, (int)info.ssi_signo);
		if (info.ssi_signo == SIGTSTP)
			suffer(SIGTSTP);
	}
	return waitpid(child->pid, &child->status, WNOHANG) == 0;
}

int child_pass_status(const struct child *child)
{
	int number = WTERMSIG(child->status);

	if (!WIFSIGNALED(child->status))
		return WEXITSTATUS(child->status);

	/* A core dump of ours would hide the command's. */
	(void)prctl(PR_SET_DUMPABLE, 0);
	(void)signal(number, SIG_DFL);
	suffer(number);
	return EXIT_SIGNAL_BASE + number;
}
