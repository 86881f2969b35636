/* The modes of a terminal. */
#ifndef _SGTTY_H
#define _SGTTY_H

/* A terminal's speeds, its erase and kill characters, and flags such as ECHO and RAW. */
struct sgttyb {
    char sg_ispeed, sg_ospeed;
    char sg_erase, sg_kill;
    int sg_flags;
};

#define B0 0
#define B50 1
#define B75 2
#define B110 3
#define B134 4
#define B150 5
#define B200 6
#define B300 7
#define B600 8
#define B1200 9
#define B1800 10
#define B2400 11
#define B4800 12
#define B9600 13

#define HUPCL 01
#define XTABS 02 /* tabs are sent as spaces */
#define LCASE 04 /* the terminal has capitals only */
#define ECHO 010 /* what is typed is shown */
#define CRMOD 020 /* a carriage return is read as a newline */
#define RAW 040 /* each key is read at once, and none erases or signals */
#define ODDP 0100
#define EVENP 0200
#define ANYP (ODDP | EVENP)

/* Gets the terminal's modes. Returns 0, or -1 with ENOTTY if the file is not the terminal. */
int gtty(int descriptor, struct sgttyb *);
/* Sets the terminal's modes, and keeps what has been typed. Returns 0, or -1 with errno. */
int stty(int descriptor, const struct sgttyb *);

#endif
