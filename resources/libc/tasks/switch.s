/ The ways into the kernel and out of it. kernel.h has the structures.

	.globl	___task_switch, ___task_enter, ___task_serve_vector
	.globl	___task_attach, ___task_detach
	.globl	___kernel, ___task_choose, ___task_tick, ___task_begin_call, ___task_await_answer
	.globl	___records, ___task_record_interrupt
	.globl	_device_exists, sps.wait, sps.tick

P7	= 340
BUS_ERROR_VECTOR = 4
TRAP_VECTOR = 34
STACK_LIMIT = 177774		/ an 11/45 traps a push below this plus 400
YELLOW_ZONE = 400
MOST_SAVED_BELOW = 74		/ errno and the floating point state, under a context
T.STACK	= 2

current	= ___kernel
idle	= ___kernel+2
depth	= ___kernel+4
recording = ___records+10

/ __task_switch(): lets __task_choose decide, as if an interrupt had come.
/ in:  priority 7
___task_switch:
	mov	(sp),-(sp)
	mov	$P7,2(sp)
	jsr	r0,___task_enter
	asked

/ The end of each tick.
/ in:  pc and ps on the stack; priority 7
tick:	jsr	r0,___task_enter
	ticked

/ Saves the task's context, calls a routine on main's stack, and goes on with the chosen task.
/ in:  pc and ps on the stack; called by jsr r0, which is followed by the routine; priority 7
/ The routine gets r2 -> the words after that. It may set r3, to say that the task has asked for
/ a switch, and r4, to leave by another way than rti.
___task_enter:
	mov	r1,-(sp)
	mov	r2,-(sp)
	mov	r3,-(sp)
	mov	r4,-(sp)
	mov	r5,-(sp)
	mov	r0,r2
	clr	r3
	mov	$return,r4
	tst	depth
	bne	1f
	mov	sp,*current
	mov	*idle,sp
	sub	$MOST_SAVED_BELOW,sp
1:	inc	depth
	jsr	pc,*(r2)+
	cmp	depth,$1
	bne	2f
	mov	r3,-(sp)
	jsr	pc,___task_choose
	mov	current,r0
	mov	(r0)+,sp
	mov	(r0),r0
	beq	1f
	sub	$YELLOW_ZONE,r0		/ the register keeps only the high byte
1:	mov	r0,*limit
2:	dec	depth
	mov	r4,wayout
	mov	(sp)+,r5
	mov	(sp)+,r4
	mov	(sp)+,r3
	mov	(sp)+,r2
	mov	(sp)+,r1
	mov	(sp)+,r0
	mov	wayout,pc
return:	rti

asked:	inc	r3
	rts	pc

ticked:	mov	oldtick,r4
	jmp	___task_tick

/ Interrupts to a handler, and is back at priority 7 when that returns.
/ in:  r2 -> the handler's pc and ps, and its vector
___task_serve_vector:
	tst	recording
	ble	1f
	mov	4(r2),-(sp)
	jsr	pc,___task_record_interrupt
	tst	(sp)+
1:	mov	(sp),-(sp)
	mov	$P7,2(sp)
	mov	2(r2),-(sp)
	mov	(r2),-(sp)
	rti

/ Called by jsr pc, with a trap's pc and ps above that.
/ out: Z set if a task trapped, at priority 0; else the trap handler must deal with it alone
istask:	bit	$P7,4(sp)
	bne	1f
	tst	depth
	bne	1f
	cmp	current,idle
	beq	2f
	sez
1:	rts	pc
2:	clz
	rts	pc

/ A system call.
/ in:  pc and ps on the stack; priority 7
call:	jsr	pc,istask
	bne	1f
	mov	r0,-(sp)
	mov	r1,-(sp)
	jsr	pc,___task_begin_call
	mov	(sp)+,r1
	mov	(sp)+,r0
1:	mov	oldcall,pc

/ The trap handler awaits an answer. A task goes back to it at priority 7, so that what
/ __task_await_answer found still holds.
/ in:  pc and ps on the stack, and the trap's frame above them
/ out: r0 and r1 destroyed
await:	jsr	pc,istask
	beq	1f
	mov	oldwait,pc
1:	mov	sp,r0
	cmp	(r0)+,(r0)+
	mov	r0,-(sp)
	jsr	pc,___task_await_answer
	tst	(sp)+
	mov	$P7,2(sp)
	rti

/ A bus error with sp below the task's stack is an overflow, which __task_choose reports.
/ in:  pc and ps on the stack, which is at 0 if the processor could not push them; priority 7
buserror:
	mov	r0,wayout
	mov	current,r0
	cmp	sp,T.STACK(r0)
	blo	1f
	mov	wayout,r0
	mov	oldbuserror,pc
1:	clr	*limit
	tst	sp
	bne	1f
	mov	T.STACK(r0),sp
	mov	*$2,-(sp)
	mov	*$0,-(sp)
1:	mov	wayout,r0
	jsr	r0,___task_enter
	asked

/ __task_attach() and __task_detach() hook the kernel into the trap handler, and unhook it.
/ in:  priority 7
/ out: r0 and r1 destroyed
___task_attach:
	mov	$STACK_LIMIT,-(sp)
	jsr	pc,_device_exists
	tst	r0
	beq	1f
	mov	(sp),limit
1:	tst	(sp)+
___task_detach:
	mov	$hooks,r0
1:	mov	(r0)+,r1
	mov	(r1),-(sp)
	mov	(r0),(r1)
	mov	(sp)+,(r0)+
	cmp	r0,$hooksend
	blo	1b
	rts	pc

	.data
/ A word of the trap handler's, and what to exchange it with.
hooks:	sps.tick
oldtick: tick
	sps.wait
oldwait: await
	TRAP_VECTOR
oldcall: call
	BUS_ERROR_VECTOR
oldbuserror: buserror
hooksend:

limit:	nolimit
nolimit: 0
wayout:	0
