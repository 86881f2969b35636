/* The bare machine: device registers, priorities and interrupt vectors. */
#ifndef _PDP11_H
#define _PDP11_H

/* The register at an even address, to read or write. */
#define DEVICE_WORD(address) (*(volatile unsigned *)(address))
/* One byte of a register, to read or write. */
#define DEVICE_BYTE(address) (*(volatile unsigned char *)(address))

/* The bits that nearly every control and status register has. */
#define CSR_GO 01 /* starts the device */
#define CSR_INTERRUPT_ENABLE 0100 /* lets the device interrupt */
#define CSR_DONE 0200 /* the device is ready, or has finished */
#define CSR_ERROR 0100000 /* the device has met an error */

/* Read for the switches, written for the lamps. An LSI-11 has neither: see device_exists. */
#define SWITCH_REGISTER DEVICE_WORD(0177570)
/* The lamps, when it is written. It has the address of SWITCH_REGISTER. */
#define DISPLAY_REGISTER DEVICE_WORD(0177570)

/* The 60 Hz line clock. The trap handler needs it too, so share it with chain_vector. */
#define CLOCK_CSR DEVICE_WORD(0177546)
/* The line clock's interrupt vector. */
#define CLOCK_VECTOR 0100
/* The priority at which the line clock interrupts. */
#define CLOCK_PRIORITY 6
/* The line clock's ticks in a second. */
#define CLOCK_HZ 60

/* The registers of a DL11 serial line. */
struct dl11 {
    unsigned receiver_csr, receiver_buffer;
    unsigned transmitter_csr, transmitter_buffer;
};

/* The console's DL11. */
#define CONSOLE (*(volatile struct dl11 *)0177560)
/* The vector for a character that has come from the console. */
#define CONSOLE_RECEIVER_VECTOR 060
/* The vector for when the console can take a character. */
#define CONSOLE_TRANSMITTER_VECTOR 064

/* Whether anything answers at this even address. */
int device_exists(const volatile void *address);

/*
 * Sets the processor's priority, 0 to 7, and returns the one before. An LSI-11 has only two:
 * 4 to 7 keep out every interrupt.
 */
int spl(int priority);
/* Lets every interrupt in, and returns the priority before. */
#define spl0() spl(0)
/* Keeps out interrupts of priority 4, and returns the priority before. */
#define spl4() spl(4)
/* Keeps out interrupts of priority 5 and below, and returns the priority before. */
#define spl5() spl(5)
/* Keeps out interrupts of priority 6 and below, such as the clock's. Returns the one before. */
#define spl6() spl(6)
/* Keeps out every interrupt, and returns the priority before. */
#define spl7() spl(7)
/* Goes back to a priority that spl or its kin returned. */
#define splx(priority) spl(priority)

/* Idles the processor until the next interrupt. */
void wait_for_interrupt(void);

/* An ordinary C function: its caller saves the registers. */
typedef void (*interrupt_handler)(void);

/* How many vectors can have C handlers at one time. */
#define VECTORS_MAX 8

/* Makes `handler` serve the vector, at this priority. Returns 0, or -1 with errno. */
int set_vector(unsigned vector, interrupt_handler handler, int priority);
/* As set_vector, but the vector's present owner runs after `handler`, and its priority is kept. */
int chain_vector(unsigned vector, interrupt_handler handler);
/* Gives the vector back to the owner that it had before. */
void restore_vector(unsigned vector);

#endif
