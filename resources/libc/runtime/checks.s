/ What code that is built with checks calls. A check that fails ends in an iot,
/ and the debugger tells by the routine's name what was wrong.

	.globl	rt.checkstack, rt.nullpointer, rt.zerodivisor, rt.badreturn
	.globl	___heap_end
	.weak	___kernel

/ Library functions and traps make no checks, so this much is left for them.
SPARE = 300
T.STACK	= 2			/ in a task's row: its stack's lowest address
TASK.SPARE = 20			/ the kernel has added what it needs itself

/ in:  r0 = the bytes of stack that the caller is about to take
/ out: every register as it was
	.fragment
rt.checkstack:
	mov	r1,-(sp)
	mov	sp,r1
	sub	___heap_end,r1		/ r1 = the room that is left
	bcs	3f
	sub	$SPARE,r1
1:	bcs	4f
	cmp	r1,r0
	blo	4f
2:	mov	(sp)+,r1
	rts	pc
3:	mov	$___kernel,r1		/ a stack in the heap: only a task's has a known end
	beq	2b
	mov	(r1),r1
	beq	2b
	mov	T.STACK(r1),r1
	beq	2b
	neg	r1
	add	sp,r1
	bcc	2b
	sub	$TASK.SPARE,r1
	br	1b
4:	mov	(sp)+,r1
	iot
	rts	pc

/ The call is followed by a tst of the address that was to be stored in.
	.fragment
rt.nullpointer:
	iot
	rts	pc

	.fragment
rt.zerodivisor:
	iot
	rts	pc

	.fragment
rt.badreturn:
	iot
	rts	pc
