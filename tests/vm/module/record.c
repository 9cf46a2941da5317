// SPDX-License-Identifier: MIT
/* All that reached the hardware, in order and one line each, in debugfs: paneld-laptop/record. */
#include <linux/debugfs.h>
#include <linux/ktime.h>
#include <linux/sched.h>
#include <linux/seq_buf.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include "laptop.h"

#define RECORD_SIZE SZ_16M

static DEFINE_MUTEX(lock);
static struct seq_buf lines;
static struct dentry *directory;

void record(const char *format, ...)
{
	char process[TASK_COMM_LEN];
	struct va_format event = { .fmt = format };
	va_list args;

	get_task_comm(process, current);
	strreplace(process, ' ', '_');

	va_start(args, format);
	event.va = &args;
	mutex_lock(&lock);
	seq_buf_printf(&lines, "%pV by=%s ns=%llu\n", &event, process, ktime_get_ns());
	mutex_unlock(&lock);
	va_end(args);
}

static ssize_t record_read(struct file *file, char __user *to, size_t size, loff_t *offset)
{
	guard(mutex)(&lock);

	/* A test must not take a record with a gap for the whole. */
	if (seq_buf_has_overflowed(&lines))
		return -ENOSPC;
	return simple_read_from_buffer(to, size, offset, lines.buffer, seq_buf_used(&lines));
}

static const struct file_operations record_operations = {
	.owner = THIS_MODULE,
	.read = record_read,
	.llseek = default_llseek,
};

int record_init(void)
{
	char *buffer = vmalloc(RECORD_SIZE);

	if (!buffer)
		return -ENOMEM;

	seq_buf_init(&lines, buffer, RECORD_SIZE);
	directory = debugfs_create_dir("paneld-laptop", NULL);
	debugfs_create_file("record", 0400, directory, NULL, &record_operations);
	return 0;
}

void record_exit(void)
{
	debugfs_remove(directory);
	vfree(lines.buffer);
}
