/* SPDX-License-Identifier: MIT */

/* paneld-override: the one part of paneld that writes outside its state directory. */

#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "helper/change.h"
#include "helper/migrate.h"
#include "helper/reply.h"
#include "helper/root.h"
#include "lib/common/log.h"

#define EXIT_USAGE 2
#define LOCK_PATH "/run/paneld-override.lock"

enum action {
	SERVE,
	RESET_ALL,
	MIGRATE,
};

static const char usage[] =
	"Usage: paneld-override [--root=DIR] [--reset-all | --migrate]\n"
	"\n"
	"Installs and removes paneld's EDID overrides. paneld starts it for 'panelctl vrr range'\n"
	"and 'panelctl refresh add', with a request on standard input.\n"
	"\n"
	"  --reset-all  remove every override, and read no request\n"
	"  --migrate    take over the records of the first release, and read no request\n"
	"  --root=DIR   change the system that is mounted at DIR\n"
	"  --help       show this help\n"
	"  --version    show the version\n";

/* Returns a descriptor that holds the lock. */
static int lock(struct error *error)
{
	AUTO_CLOSE int fd = -1;

	(void)mkdir(ROOTED("/run"), 0755);
	fd = open(ROOTED(LOCK_PATH), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
	if (fd < 0)
		return error_set_errno(error, -errno, "%scannot open %s" LOCK_PATH,
				       errno == EACCES ? "this needs root: " : "",
				       root_directory());
	if (flock(fd, LOCK_EX | LOCK_NB) < 0) {
		reply_progress("Waiting for another change of the override to finish");
		if (TEMP_FAILURE_RETRY(flock(fd, LOCK_EX)) < 0)
			return error_set_errno(error, -errno, "cannot lock " LOCK_PATH);
	}
	return TAKE_FD(fd);
}

/* A change that has begun must be finished or taken back, never left halfway. */
static void ignore_stop_requests(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	(void)sigprocmask(SIG_BLOCK, &signals, NULL);
}

static int run(const char *root, enum action action, struct error *error)
{
	AUTO_CLOSE int lock_fd = -1;
	struct override_request request;
	int r = root_set(root, error);

	/* The daemon's start waits for this, so it must not wait for the lock of a rebuild. */
	if (r >= 0 && action == MIGRATE && migrate_is_done())
		return 0;
	if (r >= 0 && action == SERVE)
		r = request_read(stdin, &request, error);
	if (r >= 0)
		r = lock_fd = lock(error);
	if (r < 0)
		return r;

	ignore_stop_requests();
	if (action == MIGRATE)
		return migrate_records(error);
	return action == RESET_ALL ? change_reset_all(error) : change_one(&request, error);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "reset-all", no_argument, NULL, 'a' },  { "migrate", no_argument, NULL, 'm' },
		{ "root", required_argument, NULL, 'r' }, { "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },	  { 0 },
	};
	struct error error = { "" };
	const char *root = "/";
	enum action action = SERVE;
	int option, r;

	log_open(false);
	while ((option = getopt_long(argc, argv, "h", options, NULL)) >= 0) {
		switch (option) {
		case 'a':
			action = RESET_ALL;
			break;
		case 'm':
			action = MIGRATE;
			break;
		case 'r':
			root = optarg;
			break;
		case 'h':
			fputs(usage, stdout);
			return EXIT_SUCCESS;
		case 'v':
			puts("paneld-override " PANELD_VERSION);
			return EXIT_SUCCESS;
		default:
			return EXIT_USAGE;
		}
	}
	if (optind < argc) {
		log_error("unexpected argument '%s'; see --help", argv[optind]);
		return EXIT_USAGE;
	}

	umask(022);
	reply_open(action != SERVE);
	r = run(root, action, &error);
	reply_finish(r, &error);
	return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
