/* SPDX-License-Identifier: MIT */
#include "daemon/access/permit.h"

#include <errno.h>
#include <sys/acl.h>
#include <sys/stat.h>

#include "lib/common/macros.h"

#define GROUP_BITS(rights) ((mode_t)(rights) << 3)

DEFINE_CLEANUP(acl_t, acl_free)

static bool is_entry_of(acl_entry_t entry, gid_t group)
{
	acl_tag_t tag;
	gid_t *named;
	bool same;

	if (acl_get_tag_type(entry, &tag) < 0 || tag != ACL_GROUP)
		return false;
	named = acl_get_qualifier(entry);
	same = named && *named == group;
	acl_free(named);
	return same;
}

/* The entry names the group, since logind removes users' entries when the session changes. */
static int permit_by_acl(gid_t group, const char *path, unsigned rights)
{
	CLEANUP(acl_freep) acl_t acl = acl_get_file(path, ACL_TYPE_ACCESS);
	acl_permset_t permissions;
	acl_entry_t entry;
	int found;

	if (!acl)
		return -errno;
	found = acl_get_entry(acl, ACL_FIRST_ENTRY, &entry);
	while (found > 0 && !is_entry_of(entry, group))
		found = acl_get_entry(acl, ACL_NEXT_ENTRY, &entry);
	if (found <= 0 &&
	    (acl_create_entry(&acl, &entry) < 0 || acl_set_tag_type(entry, ACL_GROUP) < 0 ||
	     acl_set_qualifier(entry, &group) < 0))
		return -errno;

	/* ACL_READ, ACL_WRITE and ACL_EXECUTE have the values of R_OK, W_OK and X_OK. */
	if (acl_get_permset(entry, &permissions) < 0 || acl_add_perm(permissions, rights) < 0 ||
	    acl_calc_mask(&acl) < 0 || acl_set_file(path, ACL_TYPE_ACCESS, acl) < 0)
		return -errno;
	return 0;
}

static int permit_by_ownership(const struct passwd *user, const char *path, unsigned rights,
			       const struct stat *status)
{
	if (status->st_gid == 0 || status->st_gid == user->pw_gid) {
		if (chown(path, (uid_t)-1, user->pw_gid) < 0 ||
		    chmod(path, (status->st_mode & ALLPERMS) | GROUP_BITS(rights)) < 0)
			return -errno;
		return 0;
	}
	/* An owner could change a configuration file, which is more than was asked for. */
	if (!(rights & W_OK) && !S_ISCHR(status->st_mode))
		return -EOPNOTSUPP;
	/* The group stays another's: brightnessctl's udev rule gives backlights to "video". */
	return chown(path, user->pw_uid, (gid_t)-1) < 0 ? -errno : 0;
}

int permit(const struct passwd *user, const char *path, unsigned rights)
{
	struct stat status;
	int r;

	if (stat(path, &status) < 0)
		return -errno;
	if ((status.st_mode & rights) == rights)
		return 0;
	r = permit_by_acl(user->pw_gid, path, rights);
	/* Sysfs has no ACLs, and a board's kernel may have none at all. */
	return r == -EOPNOTSUPP ? permit_by_ownership(user, path, rights, &status) : r;
}
