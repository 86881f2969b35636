/ The extra work of start-up, handlers and setjmp in a program that uses the FP11's registers.
/ Every object that uses them names hardfloat; the rest of the library names these weakly.

DOUBLE_MODE = 200		/ with short integers, rounding, and no traps
SAVED_BYTES = 5*8.

	.globl	hardfloat, lib.fstart, lib.fhandle, lib.fsave, lib.frestore, lib.ffork, lib.handle

/ out: the FP11 is in the mode that compiled code expects
	.fragment
hardfloat:
lib.fstart:
	ldfps	$DOUBLE_MODE
	rts	pc

/ As lib.handle, keeping the floating status and fr0. A C function keeps the other five.
	.fragment
lib.fhandle:
	stfps	-(sp)
	ldfps	$DOUBLE_MODE
	movf	fr0,-(sp)
	jsr	pc,lib.handle
	movf	(sp)+,fr0
	ldfps	(sp)+
	rts	pc

/ in:  r1 -> room for fr1 to fr5
/ out: r1 and fr0 destroyed
	.fragment
lib.fsave:
	movf	fr1,(r1)+
	movf	fr2,(r1)+
	movf	fr3,(r1)+
	movf	fr4,fr0
	movf	fr0,(r1)+
	movf	fr5,fr0
	movf	fr0,(r1)+
	rts	pc

/ in:  r1 -> what lib.fsave stored
/ out: fr1 to fr5 restored; r1 and fr0 destroyed
	.fragment
lib.frestore:
	movf	(r1)+,fr1
	movf	(r1)+,fr2
	movf	(r1)+,fr3
	movf	(r1)+,fr0
	movf	fr0,fr4
	movf	(r1)+,fr0
	movf	fr0,fr5
	rts	pc

/ Makes the fork call. The child may be on another satellite, which gets the memory and the
/ general registers, so the floating ones travel on the stack.
/ in:  r0 -> the routine that makes the call
/ out: r0 = its result; r1 and fr0 destroyed
	.fragment
lib.ffork:
	stfps	-(sp)
	sub	$SAVED_BYTES,sp
	mov	sp,r1
	jsr	pc,lib.fsave
	jsr	pc,(r0)
	ldfps	SAVED_BYTES(sp)
	mov	sp,r1
	jsr	pc,lib.frestore
	add	$SAVED_BYTES+2,sp
	rts	pc
