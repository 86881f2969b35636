/ What the loader brings in: it finds the size of memory, then takes the
/ communication package and starts it. It runs at priority 7 or with the bus reset.

.globl	link.rs, link.rd, link.ts, link.td, package.size

HELLO	= 245
ROM.BYTES = 2000
STEP	= 4000		/ memory comes in whole K words
IOPAGE	= 160000
STACK	= 1000

installer:
	reset			/ memory management may have been left on
	mov	$STACK,sp
	mov	$sized,*$4
	mov	$340,*$6
	clr	r5
1:	add	$STEP,r5
	cmp	r5,$IOPAGE
	beq	sized
	mov	r5,(r5)
	cmp	r5,(r5)		/ a ROM answers too
	beq	1b

/ Sends HELLO, the high byte of the size of memory, and a checksum of this code.
/ In: r5 the size of memory.
sized:	mov	$1,r3
	clr	r4
	mov	$installer,r1
1:	movb	(r1)+,r0
	jsr	pc,sum
	cmp	r1,$end
	blo	1b
	mov	$HELLO,r0
	jsr	pc,put
	mov	r5,r0
	jsr	pc,puthigh
	mov	r4,r0
	jsr	pc,put
	jsr	pc,puthigh

/ Receives HELLO, the communication package, and a word that brings its sum to zero.
1:	jsr	pc,get
	cmpb	r0,$HELLO
	bne	1b
	mov	$1,r3		/ from 1, or a run of zeros would pass the check
	clr	r4
	mov	r5,r1
	sub	$ROM.BYTES,r1
	mov	$package.size,r2
1:	jsr	pc,get
	movb	r0,(r1)
	movb	(r1)+,r0	/ from memory, which tests that too
	jsr	pc,sum
	dec	r2
	bne	1b
	jsr	pc,get
	movb	r0,-(sp)
	jsr	pc,get
	movb	r0,1(sp)
	add	(sp)+,r4
	bne	sized
	jmp	-ROM.BYTES(r5)

/ Out: r0 the next byte.
get:	tstb	*$link.rs
	bpl	get
	movb	*$link.rd,r0
	rts	pc

/ Adds r0's low byte to r3, and r3 to r4.
sum:	bic	$!377,r0
	add	r0,r3
	add	r3,r4
	rts	pc

/ In: r0, whose high or low byte is sent.  Out: puthigh leaves its bytes swapped.
puthigh: swab	r0
put:	tstb	*$link.ts
	bpl	put
	movb	r0,*$link.td
	rts	pc
end:
