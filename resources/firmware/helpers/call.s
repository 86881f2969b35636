/ Calls a function of the program for the debugger, and keeps the floating point
/ registers across the call. It is loaded into the trap handler's spare room.
/ A program with no floating point starts at enter, and never comes to restore.

.globl	save, enter, call, returned, restore

QUIET.DOUBLE = 40200

/ In: r0 the top of 25 free words; priority 7; r1 and the stack as for enter.
/ Out: in those words, fr5 down to fr0 and then their status.
save:	stfps	-(r0)
	ldfps	$QUIET.DOUBLE
	stf	fr0,-(r0)
	stf	fr1,-(r0)
	stf	fr2,-(r0)
	stf	fr3,-(r0)
	ldf	fr4,fr0
	stf	fr0,-(r0)
	ldf	fr5,fr0
	stf	fr0,-(r0)
	ldfps	60(r0)
	setd			/ the modes of the calling convention
	seti

/ In: r1 the function; on the stack the address of call, the ps to run with, and the arguments.
/ Out: the registers as the function has left them.
enter:	rti
call:	jsr	pc,(r1)
returned: bpt

/ In: sp at the words that save has filled; r0 room for a double; priority 7.
/ Out: the function's fr0 there, and the floating point registers as they were.
restore: ldfps	$QUIET.DOUBLE
	stf	fr0,(r0)
	ldf	(sp)+,fr0
	stf	fr0,fr5
	ldf	(sp)+,fr0
	stf	fr0,fr4
	ldf	(sp)+,fr3
	ldf	(sp)+,fr2
	ldf	(sp)+,fr1
	ldf	(sp)+,fr0
	ldfps	(sp)
	bpt
