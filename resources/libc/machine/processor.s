/ The processor's priority, on every model.

BUS_ERROR_VECTOR = 4
PS = 177776			/ an LSI-11 has no such address,
MFPS_R0 = 106700		/ and the others have no such instructions
MTPS_R1 = 106401
PRIORITY = 340

	.globl	_device_exists, _spl, _wait_for_interrupt

/ device_exists(address)
/ out: r0 = 1 if reading the address does not trap, else 0; r1 destroyed
	.fragment
_device_exists:
	mov	2(sp),r1
	mov	$1,r0
	mov	*$BUS_ERROR_VECTOR,-(sp)
	mov	$2f,*$BUS_ERROR_VECTOR
	tst	(r1)
1:	mov	(sp)+,*$BUS_ERROR_VECTOR
	rts	pc
2:	clr	r0
	mov	$1b,(sp)
	rti

/ spl(priority)
/ out: r0 = the priority before; r1 destroyed
	.fragment
_spl:
	mov	2(sp),r1
	swab	r1
	asr	r1
	asr	r1
	asr	r1
	bic	$177777-PRIORITY,r1
	jmp	*setter

/ The first call finds out whether this processor has the PS address, or mfps and mtps.
choose:
	mov	$PS,-(sp)
	jsr	pc,_device_exists
	mov	$byaddress,(sp)
	tst	r0
	bne	1f
	mov	$byinstruction,(sp)
1:	mov	(sp)+,setter
	br	_spl

byinstruction:
	MFPS_R0
	MTPS_R1
	br	1f

byaddress:
	mov	*$PS,r0
	movb	r1,*$PS
1:	bic	$177777-PRIORITY,r0
	asl	r0
	asl	r0
	asl	r0
	swab	r0
	rts	pc

	.data
setter:	choose
	.text

/ wait_for_interrupt()
	.fragment
_wait_for_interrupt:
	1				/ wait: the assembler keeps that name for the system call
	rts	pc
