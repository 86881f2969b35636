/ Each task has its own floating point registers, if the program uses any.

	.globl	___task_floating_bytes, ___task_emulation_bytes
	.globl	___task_start_floating, ___task_swap_floating
	.weak	lib.fstart, lib.fsave, lib.frestore, sps.eis, sps.fp11, sps.fpu

ACCUMULATOR_BYTES = 6*8.
STATE_BYTES = ACCUMULATOR_BYTES+2
EIS_STACK_BYTES = 50.
FP11_STACK_BYTES = 100.
DOUBLE_MODE = 200
/ FP11 instructions as numbers, so that the linker does not think that every program needs an FP11.
STFPS_R0_UP = 170220		/ stfps (r0)+
LDFPS_R0 = 170100
LDFPS_IMMEDIATE = 170127
STF_FR0_R1_UP = 174021		/ movf fr0,(r1)+
LDF_R1_UP_FR0 = 172421		/ movf (r1)+,fr0

/ __task_floating_bytes()
/ out: r0 = the size of the state that a task must keep
___task_floating_bytes:
	mov	$lib.fstart,r0
	beq	1f
	mov	$STATE_BYTES,r0
1:	rts	pc

/ __task_emulation_bytes()
/ out: r0 = the stack that an emulated instruction may take
___task_emulation_bytes:
	mov	$FP11_STACK_BYTES,r0
	tst	$sps.fp11
	bne	1f
	mov	$sps.eis,r0
	beq	1f
	mov	$EIS_STACK_BYTES,r0
1:	rts	pc

/ __task_start_floating()
/ out: the FP11, if it is used, is in the mode that compiled code expects; r0 destroyed
___task_start_floating:
	mov	$lib.fstart,r0
	beq	1f
	jmp	(r0)
1:	rts	pc

/ __task_swap_floating(save_to, restore_from)
/ out: r0 and r1 destroyed
___task_swap_floating:
	mov	$sps.fpu,r1
	beq	real
	tst	emulated
	bne	1f
	tst	ACCUMULATOR_BYTES(r1)	/ start-up has set the status, if it is this one
	beq	real
	inc	emulated
1:	mov	2(sp),r0
	mov	r2,-(sp)
	mov	6(sp),r2
1:	mov	(r1),(r0)+
	mov	(r2)+,(r1)+
	cmp	r1,$sps.fpu+STATE_BYTES
	blo	1b
	mov	(sp)+,r2
	rts	pc

real:	mov	2(sp),r0
	STFPS_R0_UP
	LDFPS_IMMEDIATE; DOUBLE_MODE
	mov	r0,r1
	STF_FR0_R1_UP
	jsr	pc,lib.fsave
	mov	4(sp),r1
	add	$2+8.,r1
	jsr	pc,lib.frestore
	mov	4(sp),r1
	mov	(r1)+,r0
	LDF_R1_UP_FR0
	LDFPS_R0
	rts	pc

	.bss
emulated: .=.+2
