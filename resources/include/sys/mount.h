/* Mounting file systems, which the central processor refuses. */
#ifndef _SYS_MOUNT_H
#define _SYS_MOUNT_H

/* Always fails with EPERM. */
int mount(const char *device, const char *directory, int read_only);
/* Always fails with EPERM. */
int umount(const char *device);

#endif
