// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads and writes files in sysfs, as a user would. Suites that are built in run before user
 * space has mounted anything, so the tests have a mount of their own.
 */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/mount.h>
#include <linux/string.h>

#include "rig.h"

static struct vfsmount *rig_sysfs;

/* Writes @text to the file at @path below /sys. Returns 0 or the error. */
int rig_sysfs_write(const char *path, const char *text)
{
	struct file *filp = file_open_root_mnt(rig_sysfs, path, O_WRONLY, 0);
	loff_t pos = 0;
	ssize_t ret;

	if (IS_ERR(filp))
		return PTR_ERR(filp);

	ret = kernel_write(filp, text, strlen(text), &pos);
	__fput_sync(filp);

	return min_t(ssize_t, ret, 0);
}

/* Reads the start of the file at @path below /sys. Returns the number of bytes, or the error. */
ssize_t rig_sysfs_read(const char *path, char *buf, size_t size)
{
	struct file *filp = file_open_root_mnt(rig_sysfs, path, O_RDONLY, 0);
	loff_t pos = 0;
	ssize_t ret;

	if (IS_ERR(filp))
		return PTR_ERR(filp);

	ret = kernel_read(filp, buf, size, &pos);
	__fput_sync(filp);

	return ret;
}

static int __init rig_sysfs_mount(void)
{
	rig_sysfs = vfs_kern_mount(get_fs_type("sysfs"), 0, "sysfs", NULL);

	return PTR_ERR_OR_ZERO(rig_sysfs);
}
module_init(rig_sysfs_mount);

static void __exit rig_sysfs_unmount(void)
{
	mntput(rig_sysfs);
}
module_exit(rig_sysfs_unmount);
