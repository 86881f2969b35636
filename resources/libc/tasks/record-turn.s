/ The kernel's record of a switch. It is one byte if the task leaves as it did the last time.

	.globl	___task_record_turn, ___task_record_new_turn, ___kernel, rec.switch

/ In a task's row, as kernel.h has it.
T.STATE	= 12
T.HAS_TIME_LIMIT = 15
T.WAITS_FOR = 16
T.BLOCKER = 20
T.WAKE_TICK = 34
T.TOLD_DETAIL = 40
T.TOLD_STATE = 42
T.NUMBER = 43
SLEEPING = 2

current	= ___kernel
tick	= ___kernel+6

/ __task_record_turn(next), while the task that leaves is still the current one.
/ in:  recording; priority 7
/ out: r0 and r1 destroyed
___task_record_turn:
	mov	current,r0
	movb	T.STATE(r0),r1
	cmpb	r1,T.TOLD_STATE(r0)
	bne	differs
	cmp	r1,$SLEEPING
	blo	same
	bhi	waits
	mov	T.WAKE_TICK(r0),r1
	sub	tick,r1
detail:	cmp	r1,T.TOLD_DETAIL(r0)
	bne	differs
same:	mov	2(sp),r0
	movb	T.NUMBER(r0),r0
	bmi	differs
	jmp	rec.switch

waits:	mov	T.WAITS_FOR(r0),r1
	bisb	T.HAS_TIME_LIMIT(r0),r1
	tst	T.BLOCKER(r0)
	beq	detail
differs:
	jmp	___task_record_new_turn
