/* The status of files. */
#ifndef _SYS_STAT_H
#define _SYS_STAT_H

#include <sys/types.h>

/* What stat and fstat tell of a file. */
struct stat {
    dev_t st_dev; /* the device that holds it */
    ino_t st_ino; /* its number on that device */
    mode_t st_mode; /* its kind and permissions */
    nlink_t st_nlink; /* how many names it has */
    uid_t st_uid; /* its owner */
    gid_t st_gid; /* its group */
    dev_t st_rdev; /* which device it is, if it is one */
    off_t st_size; /* in bytes, up to 16 MB */
    time_t st_atime; /* when it was last read */
    time_t st_mtime; /* when it was last written */
    /* V6 keeps no time of change: this is st_mtime again. */
    time_t st_ctime;
};

/* The bits of st_mode that give the kind of file. */
#define S_IFMT 0170000
#define S_IFCHR 0020000
#define S_IFDIR 0040000
#define S_IFBLK 0060000
#define S_IFREG 0100000

/* Whether st_mode is that of a character device, such as the terminal. */
#define S_ISCHR(mode) (((mode) & S_IFMT) == S_IFCHR)
/* Whether st_mode is that of a folder. */
#define S_ISDIR(mode) (((mode) & S_IFMT) == S_IFDIR)
/* Whether st_mode is that of a block device. */
#define S_ISBLK(mode) (((mode) & S_IFMT) == S_IFBLK)
/* Whether st_mode is that of an ordinary file. */
#define S_ISREG(mode) (((mode) & S_IFMT) == S_IFREG)

#define S_ISUID 04000
#define S_ISGID 02000
#define S_ISVTX 01000
#define S_IREAD S_IRUSR
#define S_IWRITE S_IWUSR
#define S_IEXEC S_IXUSR
#define S_IRWXU 0700
#define S_IRUSR 0400
#define S_IWUSR 0200
#define S_IXUSR 0100
#define S_IRWXG 070
#define S_IRGRP 040
#define S_IWGRP 020
#define S_IXGRP 010
#define S_IRWXO 07
#define S_IROTH 04
#define S_IWOTH 02
#define S_IXOTH 01

/* Describes a file. Returns 0, or -1 with errno. */
int stat(const char *path, struct stat *);
/* As stat, for an open file. */
int fstat(int descriptor, struct stat *);
/* Sets a file's permissions, without the set-ID and sticky bits. Returns 0, or -1 with errno. */
int chmod(const char *path, mode_t);
/* Makes a folder. Returns 0, or -1 with errno. */
int mkdir(const char *path, mode_t);
/* Makes a folder if the mode has S_IFDIR. Anything else fails with EPERM. */
int mknod(const char *path, mode_t, dev_t);

#endif
