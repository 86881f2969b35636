/ Reads or writes one device register for the debugger. The communication package
/ cannot, since it would not survive a bus error. This is loaded into the trap
/ handler's spare room.

.include "../protocol.inc"

.globl	ACCESS

BUS.ERROR = 4

/ In: r1 the register's address; r0 what to write; priority 7.
/ Out: r0 what was read; r2 zero if nothing answered; two words left on the stack.
device:	mov	$BUS.ERROR,r3
	mov	(r3),-(sp)	/ the program may have its own routine there
	mov	2(r3),-(sp)
	mov	$failed,(r3)+
	mov	$PRIORITY7,(r3)
	mov	sp,r4
	clr	r2
	ACCESS			/ mov or movb, between r0 and (r1)
	inc	r2
failed:	mov	r4,sp
	mov	(r4)+,(r3)
	mov	(r4),-(r3)
	bpt
