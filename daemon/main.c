/* SPDX-License-Identifier: MIT */
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <systemd/sd-daemon.h>

#include "daemon/bus/service.h"
#include "daemon/hardware/access.h"
#include "lib/common/log.h"

#define EXIT_USAGE 2

static const char usage[] =
	"Usage: paneld [OPTION...]\n"
	"Controls the built-in display panel. systemd starts it; use panelctl to talk to it.\n"
	"\n"
	"  --config FILE           instead of " CONFIG_PATH "\n"
	"  --state-dir DIRECTORY   instead of " PANELD_STATE_DIR "\n"
	"  --override-socket PATH  instead of " OVERRIDE_SOCKET "\n"
	"  --access-socket PATH    instead of " ACCESS_SOCKET "\n"
	"  --verbose               also log debugging messages\n"
	"  --help, --version\n";

/* Returns 1 to go on, or 0 if there is nothing more to do. */
static int parse_arguments(int argc, char **argv, struct options *options, bool *verbose)
{
	static const struct option known[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "state-dir", required_argument, NULL, 's' },
		{ "override-socket", required_argument, NULL, 'o' },
		{ "access-socket", required_argument, NULL, 'a' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	int option;

	while ((option = getopt_long(argc, argv, "h", known, NULL)) != -1)
		if (option == 'c')
			options->config = optarg;
		else if (option == 's')
			options->state_dir = optarg;
		else if (option == 'o')
			options->override_socket = optarg;
		else if (option == 'a')
			access_use_socket(optarg);
		else if (option == 'v')
			*verbose = true;
		else if (option == 'h')
			return fputs(usage, stdout) < 0 ? -EIO : 0;
		else if (option == 'V')
			return puts("paneld " PANELD_VERSION) < 0 ? -EIO : 0;
		else
			return -EINVAL;
	return optind == argc ? 1 : -EINVAL;
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *userdata)
{
	struct error error;

	if (info->ssi_signo != SIGHUP)
		return sd_event_exit(sd_event_source_get_event(source), EXIT_SUCCESS);
	if (manager_reload(userdata, &error) < 0)
		log_warning("%s", error.message);
	return 0;
}

static int watch_signals(sd_event *event, struct manager *manager)
{
	static const int signals[] = { SIGTERM, SIGINT, SIGHUP };
	sigset_t set;
	int r = 0;

	(void)signal(SIGPIPE, SIG_IGN);
	sigemptyset(&set);
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(signals); i++) {
		sigaddset(&set, signals[i]);
		sigprocmask(SIG_BLOCK, &set, NULL);
		r = sd_event_add_signal(event, NULL, signals[i], on_signal, manager);
	}
	return r;
}

/* Runs before sd-bus closes the connection, so that those who wait still get their answers. */
static int on_exit_loop(sd_event_source *source, void *userdata)
{
	struct service *service = userdata;

	(void)sd_notify(false, "STOPPING=1");
	authority_finish(&service->context.authority);
	manager_finish(service->context.manager);
	return 0;
}

static int serve(sd_event *event, struct service *service)
{
	CLEANUP(sd_event_source_unrefp) sd_event_source *on_exit = NULL;
	int r = manager_start(service->context.manager);

	if (r >= 0)
		r = sd_event_add_exit(event, &on_exit, on_exit_loop, service);
	if (r >= 0)
		r = sd_event_source_set_priority(on_exit, SD_EVENT_PRIORITY_IMPORTANT);
	if (r < 0) {
		manager_finish(service->context.manager);
		return log_error_errno(r, "cannot start");
	}

	(void)sd_notify(false, "READY=1");
	r = sd_event_loop(event);
	if (r > 0)
		return log_error_errno(-ECONNRESET, "lost the system bus");
	return r < 0 ? log_error_errno(r, "the event loop failed") : 0;
}

static int run(const struct options *options)
{
	CLEANUP(sd_event_unrefp) sd_event *event = NULL;
	struct manager manager = { .machine.options = *options };
	CLEANUP(service_finish) struct service service = { 0 };
	struct error error;
	int r = sd_event_default(&event);

	if (r >= 0)
		r = watch_signals(event, &manager);
	if (r < 0)
		return log_error_errno(r, "cannot set up the event loop");

	/* The name comes first: a second daemon must give up before it touches a device. */
	r = service_start(&service, &manager, &error);
	if (r < 0) {
		log_error("%s", error.message);
		return r;
	}
	return serve(event, &service);
}

int main(int argc, char **argv)
{
	struct options options = { CONFIG_PATH, PANELD_STATE_DIR, OVERRIDE_SOCKET };
	bool verbose = false;
	int r = parse_arguments(argc, argv, &options, &verbose);

	if (r < 0)
		(void)fputs(usage, stderr);
	if (r <= 0)
		return r < 0 ? EXIT_USAGE : EXIT_SUCCESS;
	log_open(verbose);
	return run(&options) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
