/ Emulates the FP11 floating point processor, with its flags and exceptions.
/ It uses only base instructions. All but the FP11's own registers is on the
/ stack, so an interrupt routine may use it if it saves them, as it must anyway.

.globl	sps.fp11, sps.fp11.next, sps.fpe, sps.fpu

DEEPEST	= 10
IMMEDIATE = 27

/ The status register. Its low four bits are flags, as in the ps.
ERROR	= 100000
NOTRAPS	= 40000
DOUBLE	= 200
LONG	= 100
TRUNCATE = 40
WRITABLE = 147757

/ Exception codes, each with the status bit that enables it if it has one.
BADOPCODE = 2
ZERODIVIDE = 4
NOTINTEGER = 6+400
TOOLARGE = 10+1000
TOOSMALL = 12+2000
UNDEFINED = 14+4000

/ The first word of a packed number.
SIGNBIT	= 100000
EXPONENT = 77600
BIAS	= 200
BOTHSIZES = 4+10	/ of the F and D formats

/ An unpacked number is a fraction in r0 to r3, an exponent in r4, and SIGN.
/ The fraction has the D format's 56 bits and, as in the FP11, three guard bits.
BITS	= 59.
LEADING	= 2000		/ its first bit, in r0
EXCESS	= 4000		/ the bit above that
HALF	= 4		/ half of the last bit that is kept, in r1 or r3

/ Variables, as offsets from the frame in r5.
OPCODE	= -2
ORIGIN	= -4		/ its address
ENDING	= -6		/ leave, or depart if an exception must trap
RAISED	= -10		/ the flag that an exception sets
AC	= -12		/ the address of the instruction's accumulator
SIZE	= -14		/ of a number in the current format
PLACE	= -16		/ the operand's address
LENGTH	= -20		/ and its size
SIGN	= -22		/ negative if the number in r0 to r4 is
BOTTOM	= -24		/ the stack pointer, while a multiplier lies on the stack
B	= -34		/ the other number's fraction,
B.EXP	= -36		/ exponent
B.SIGN	= -40		/ and sign
LOWEST	= B.SIGN

/ Takes a reserved instruction trap.
/ In: the program's registers; the trap's pc and ps on the stack.
sps.fp11:
	mov	r0,-(sp)
	mov	2(sp),r0
	cmp	-(r0),$cfcc
	mov	(sp)+,r0
	bhis	enter
	jmp	sps.fp11.next

.include "frame.inc"

/ Out, to each routine below: r2 the size of a number, r4 the instruction.
execute:
	mov	r4,-(sp)
	mov	F.PC(r5),-(sp)
	sub	$2,(sp)
	mov	$leave,-(sp)
	clr	-(sp)
	mov	r4,r0
	bic	$!300,r0
	asr	r0
	asr	r0
	asr	r0
	add	$sps.fpu,r0
	mov	r0,-(sp)
	mov	$4,r2
	tstb	status
	bpl	1f
	asl	r2
1:	mov	r2,-(sp)
	sub	$SIZE-LOWEST,sp
	mov	r4,r0
	swab	r0
	bic	$!17,r0
	asl	r0
	jmp	*1f(r0)
1:	control;  unary;    do.mulf;  do.modf
	do.addf;  do.ldf;   do.subf;  do.cmpf
	do.stf;   do.divf;  do.stexp; do.stcfi
	do.stcfd; do.ldexp; do.ldcif; do.ldcdf

control: cmp	r4,$ldfps
	blo	modes
	cmp	r4,$stst
	bhis	do.stst
	jsr	pc,wordplace
	tstb	r4
	bmi	do.stfps
	mov	(r3),r0
	bic	$!WRITABLE,r0
	mov	r0,status
	br	finish
do.stfps: mov	status,(r3)
	br	finish
do.stst: mov	$4,r2
	jsr	pc,place
	mov	code,r0
	mov	address,r1
	br	writeonly

/ cfcc, setf, seti, setd and setl.
modes:	sub	$cfcc,r4
	beq	copyflags
	mov	r4,r1
	mov	$DOUBLE,r0
	bic	$setd-setf,r1
	dec	r1
	beq	1f
	mov	$LONG,r0
	dec	r1
	bne	badopcode
1:	bic	r0,status
	bit	$setd-setf,r4
	beq	finish
	bis	r0,status
	br	finish

badopcode:
	mov	$BADOPCODE,r4

/ Abandons the instruction.  In: r4 an exception code.
abandon: jsr	pc,raise
	br	finish

/ clrf, tstf, absf and negf.
unary:	bit	$300,r4
	bne	1f
	jsr	pc,floatplace
	br	2f
1:	jsr	pc,fetch
	tstb	OPCODE(r5)
	bpl	floatflags
	add	$SIGNBIT,r0
	bit	$negf-absf,OPCODE(r5)
	bne	1f
	bic	$SIGNBIT,r0
1:	bit	$EXPONENT,r0
	bne	output
2:	jsr	pc,zero

/ In: r0 to r3 the result, for the operand.
output:	jsr	pc,write
	br	floatflags

do.stf:	jsr	pc,floatplace
	jsr	pc,loadac
writeonly:
	jsr	pc,write
	br	finish

do.stcfd: neg	r2
	add	$BOTHSIZES,r2
	mov	r2,-(sp)
	jsr	pc,floatplace
	jsr	pc,unpackac
	mov	(sp)+,SIZE(r5)
	jsr	pc,round
	br	output

do.divf: jsr	pc,operands
	tst	B.EXP(r5)
	bne	1f
	mov	$ZERODIVIDE,r4
	br	abandon
1:	jsr	pc,quotient
	br	rounded

do.ldf:	jsr	pc,fetch
	br	result

do.ldcdf: neg	r2
	add	$BOTHSIZES,r2
	jsr	pc,fetch
	jsr	pc,unpack

/ In: r0 to r4 the result, unpacked, for the accumulator.
rounded: jsr	pc,round

/ In: r0 to r3 the result, for the accumulator.
result:	jsr	pc,storeac

/ In: r0 the first word of the result.
floatflags:
	jsr	pc,setflags

/ Returns to the program, or to the trap handler after an exception.
finish:	mov	$sps.fpe,r1
	jmp	*ENDING(r5)

/ Stores an integer, and sets both the FP11's flags and the processor's by it.
/ In: r0 and r1 its high and low words.
integer: jsr	pc,write
	bis	r0,r1
	beq	1f
	bis	$EXPONENT,r0
1:	jsr	pc,setflags
copyflags:
	mov	status,r0
	bic	$!FLAGS,r0
	bic	$FLAGS,F.PS(r5)
	bis	r0,F.PS(r5)
	br	finish

do.stexp: jsr	pc,wordplace
	jsr	pc,unpackac
	mov	r4,r0
	sub	$BIAS,r0
	clr	r1
	br	integer

do.ldexp: jsr	pc,wordplace
	mov	(r3),-(sp)
	jsr	pc,loadac
	mov	(sp)+,r4
	add	$BIAS,r4
	bvc	1f
	sub	$2*BIAS,r4	/ still too large, and with the same low byte
1:	jsr	pc,setexponent
	br	result

do.subf: jsr	pc,operands
	com	B.SIGN(r5)
	br	1f
do.addf: jsr	pc,operands
1:	jsr	pc,sum
	br	rounded

do.mulf: jsr	pc,product
	br	rounded

/ The flags are those of operand minus accumulator. Two zeros leave a clean zero.
do.cmpf: jsr	pc,operands
	com	SIGN(r5)
	jsr	pc,sum
	tst	r4
	beq	rounded
	jsr	pc,normalize
	beq	floatflags
	mov	SIGN(r5),r0
	bis	$EXPONENT,r0
	br	floatflags

/ In long mode, a register or an immediate word is the high half.
do.ldcif: jsr	pc,integerplace
	jsr	pc,read
	mov	r0,SIGN(r5)
	bpl	1f
	jsr	pc,negate
1:	mov	r1,r2
	mov	r0,r1
	clr	r0
	mov	(sp)+,r4
	add	$BIAS+BITS-48.,r4
	jbr	rounded

do.stcfi: jsr	pc,integerplace
	jsr	pc,unpackac
	sub	$BIAS,r4
	cmp	r4,(sp)
	bgt	2f
	neg	r4
	add	$BITS,r4
	jsr	pc,shiftright
	tst	SIGN(r5)
	bpl	1f
	jsr	pc,negate
1:	cmp	(sp),$16.
	bne	1f
	mov	r3,r2
	clr	r3
1:	mov	r2,r1
	asl	r1
	adc	r0		/ zero if the integer has the number's sign
	beq	1f
2:	mov	$CARRY,RAISED(r5)
	mov	$NOTINTEGER,r4
	jsr	pc,raisemaybe
	jsr	pc,zero
1:	mov	r2,r0
	mov	r3,r1
	jbr	integer

/ The product's whole part goes to the odd accumulator, and then its fraction
/ to the named one.
do.modf: jsr	pc,product
	jsr	pc,normalize
	mov	r3,-(sp)
	mov	r2,-(sp)
	mov	r1,-(sp)
	mov	r0,-(sp)
	sub	$BIAS,r4
	mov	r4,-(sp)	/ how many bits are whole
	sub	$BITS,r4
	bge	1f
	neg	r4
	jsr	pc,shiftright
	clr	r4
1:	add	$BIAS+BITS,r4
	jsr	pc,truncate
	mov	AC(r5),r4
	sub	$sps.fpu,r4
	bis	$10,r4
	add	$sps.fpu,r4
	jsr	pc,store
	mov	SIZE(r5),r4
	dec	r4
	asl	r4
	asl	r4
	asl	r4
	cmp	(sp),r4		/ past the format's precision there is no fraction
	ble	1f
	jsr	pc,zero
	br	2f
1:	mov	(sp)+,r4
	mov	(sp)+,r0
	mov	(sp)+,r1
	mov	(sp)+,r2
	mov	(sp)+,r3
	tst	r4
	ble	2f
1:	jsr	pc,double
	dec	r4
	bne	1b
	bic	$-EXCESS,r0
2:	add	$BIAS,r4
	jbr	rounded

/ In: r0 the first word of a number.  Out: the FP11's flags set; r1 changed.
setflags:
	mov	RAISED(r5),r1
	tst	r0
	bpl	1f
	bis	$NEGATIVE,r1
1:	bit	$EXPONENT,r0
	bne	1f
	bis	$ZERO,r1
1:	bic	$FLAGS,status
	bis	r1,status
	rts	pc

/ Finds a floating operand.
/ In: r2 its size.  Out: PLACE and LENGTH set; r0, r2, r3 and r4 changed.
floatplace:
	mov	OPCODE(r5),r3
	bit	$70,r3
	bne	place
	bic	$!7,r3
	cmp	r3,$6
	jhis	badopcode
	asl	r3
	asl	r3
	asl	r3
	add	$sps.fpu,r3
	br	2f

/ Finds an integer operand of the current length.
/ Out: as from place, and that length in bits pushed on the caller's stack.
integerplace:
	mov	(sp),-(sp)
	mov	$16.,2(sp)
	bit	$LONG,status
	beq	wordplace
	asl	2(sp)
	mov	$4,r2

/ Finds an operand. A general register or an immediate operand is one word.
/ In: r2 its size.  Out: PLACE and r3 its address, LENGTH set, r4 the instruction.
place:	mov	OPCODE(r5),r0
	bic	$!77,r0
	cmp	r0,$IMMEDIATE
	beq	wordplace
	cmp	r0,$10
	bhis	1f

/ The same, for an operand of one word.
wordplace:
	mov	$2,r2
1:	mov	OPCODE(r5),r4
	jsr	pc,locate
2:	mov	r3,PLACE(r5)
	mov	r2,LENGTH(r5)
	rts	pc

/ Reads a floating operand. Minus zero from memory may end the instruction.
/ In: r2 its size.  Out: r0 to r3 the number; r4 changed.
fetch:	jsr	pc,floatplace
	jsr	pc,read
	cmp	r0,$SIGNBIT+200
	bge	1f
	bit	$70,OPCODE(r5)
	beq	1f
	mov	$UNDEFINED,r4
	jsr	pc,raisemaybe
	jne	finish
1:	rts	pc

/ Out: r0 to r3 the operand, filled out with zeros; r4 changed.
read:	mov	PLACE(r5),r4
	mov	LENGTH(r5),r0
	br	load

/ Out: r0 to r3 the accumulator, filled out with zeros; r4 changed.
loadac:	mov	AC(r5),r4
	mov	SIZE(r5),r0

/ In: r0 a size, r4 an address.  Out: r0 to r3 what is there, filled out with zeros.
load:	clr	r1
	clr	r2
	clr	r3
	cmp	r0,$4
	blo	2f
	beq	1f
	mov	6(r4),r3
	mov	4(r4),r2
1:	mov	2(r4),r1
2:	mov	(r4),r0
	rts	pc

/ In: r0 to r3, for as much of the operand as there is.  Out: r4 changed.
write:	mov	PLACE(r5),r4
	cmp	LENGTH(r5),$4
	br	0f

/ In: r0 to r3, for the accumulator.  Out: r4 changed.
storeac: mov	AC(r5),r4

/ In: r0 to r3 a number in the current format, r4 its address.
store:	cmp	SIZE(r5),$4
0:	blo	2f
	beq	1f
	mov	r3,6(r4)
	mov	r2,4(r4)
1:	mov	r1,2(r4)
2:	mov	r0,(r4)
	rts	pc

/ Raises an exception if the status register enables it.
/ In: r4 its code and enabling bit.  Out: Z set if it was not enabled.
raisemaybe:
	mov	r4,-(sp)
	clrb	(sp)
	bit	(sp)+,status
	beq	1f

/ Records an exception, and has finish trap unless traps are off.
/ In: r4 its code.  Out: Z clear.
raise:	bis	$ERROR,status
	movb	r4,code
	mov	ORIGIN(r5),address
	bit	$NOTRAPS,status
	bne	1f
	mov	$depart,ENDING(r5)
1:	rts	pc

.include "arithmetic.inc"

/ The FP11's registers, which the debugger reads.
.bss
sps.fpu: .=.+[6*10]		/ the accumulators
status:	.=.+2
code:	.=.+2			/ of the last exception,
address: .=.+2			/ and its instruction's address
