/ What code that is built with checks calls. A check that fails ends in an iot,
/ and the debugger tells by the routine's name what was wrong.

	.globl	rt.checkstack, rt.nullpointer, rt.zerodivisor, rt.badreturn
	.globl	___heap_end
	.weak	___kernel

/ Library functions and traps make no checks, so this much is left for them.
SPARE = 300
TASK.SPARE = 20			/ the kernel has added what it needs itself

/ In a task's row, as tasks/kernel.h has it.
T.STACK	= 2
T.UNUSED = 6
T.STATE	= 12
OVERFLOWED = 10.

/ in:  r0 = the bytes of stack that the caller is about to take
/ out: every register as it was
	.fragment
rt.checkstack:
	mov	r1,-(sp)
	mov	sp,r1
	sub	___heap_end,r1		/ r1 = the room that is left
	bcs	3f
	sub	$SPARE,r1
	bcs	5f
	cmp	r1,r0
	blo	5f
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
	bcs	4f
	cmp	r1,r0
	bhis	2b
4:	mov	___kernel,r1
	movb	$OVERFLOWED,T.STATE(r1)
	clr	T.UNUSED(r1)
5:	mov	(sp)+,r1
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
