/ The communication package: the only code that a satellite must have.
/ It uses the instructions of the 11/20 alone, and never the PS address.

.include "../protocol.inc"

/ The link's registers and vector, given when the package is placed.
/ Bit 7 of a status byte means ready; bit 6 of link.rs enables the interrupt.
.globl	link.rs, link.rd, link.ts, link.td, link.vec

VERSION	= 1
ENABLE	= 100
READY	= 200
BLOCK.IN = 1
BLOCK.OUT = 2

.if LOCALTTY
KEYS	= 177560
PRINTER	= 177564
.endif
.if 1-LOCALTTY
KEYS	= 0
.endif

/ Variables, in the RAM just below the communication package.
sequence = rom-2	/ the number of the next command to obey
held	= rom-4		/ nonzero while the program may not run
target	= rom-6		/ the address that leave jumps to
savedsp	= rom-10
saved	= rom-24	/ the program's r0 to r5, with our own stack below

rom:	br	cold
	VERSION
	serve
	report
	rest
	link.rs
	link.vec
	KEYS

/ Power-up, and the end of every program.
cold:	mov	$saved,sp
	mov	$PRIORITY7,-(sp)
	jsr	pc,resume
	reset
	mov	$serve,*$link.vec
	mov	$PRIORITY7,*$link.vec+2
	mov	$STARTED,r0
	mov	$rom,r1
	clr	r2

/ Sends a report, then waits in terminal mode with no program to go back to.
/ In: r0, r1, r2 as for report; priority 7.
rest:	mov	$saved,sp
	jsr	pc,report
	mov	$restart,*$savedsp
	mov	sp,*$held

/ Terminal mode. It lasts until getbyte meets a command.
terminal:
.if LOCALTTY
	cmp	*$savedsp,$restart
	bne	1f		/ a program's keys go in reports, with a check
	tstb	*$KEYS
	bpl	1f
	movb	*$KEYS+2,r0
	jsr	pc,putbyte
1:	tstb	*$link.rs
	bpl	terminal
	jsr	pc,getbyte
2:	tstb	*$PRINTER
	bpl	2b
	movb	r0,*$PRINTER+2
	br	terminal
.endif
.if 1-LOCALTTY
	br	next
.endif

/ The pc and ps that the return command resumes when there is no program.
restart: cold
	PRIORITY7

/ The link's receive interrupt, which a program may also call to have the link
/ and the terminal looked at. Nothing more goes on the program's stack.
/ In: pc and ps on the stack; priority 7.  Out: every register as it was.
serve:	mov	sp,*$savedsp
	mov	$saved+14,sp
	mov	r5,-(sp)
	mov	r4,-(sp)
	mov	r3,-(sp)
	mov	r2,-(sp)
	mov	r1,-(sp)
	mov	r0,-(sp)
	clr	*$held

/ Looks for the next frame. A damaged frame is dropped by coming here.
next:	mov	$saved,sp
	tstb	*$link.rs
	bpl	1f
	jsr	pc,getbyte
	br	next
1:	tst	*$held
	bne	next
.if LOCALTTY
	mov	$KEYS,r1
	cmpb	(r1)+,$READY	/ not if the program has enabled the keyboard's interrupt
	bne	1f
	inc	r1
	mov	$1,r2
	mov	$KEY,r0
	jsr	pc,report
1:
.endif
	mov	$resume,r1

/ Goes to r1 with the program's registers and stack.
leave:	mov	r1,*$target
	bit	$ENABLE,*$link.rs
	bne	1f
	bis	$ENABLE,*$link.rs	/ after any reset
1:	mov	(sp)+,r0
	mov	(sp)+,r1
	mov	(sp)+,r2
	mov	(sp)+,r3
	mov	(sp)+,r4
	mov	(sp)+,r5
	mov	*$savedsp,sp
	mov	*$target,pc
resume:	rti

/ Reads an argument and its complement.  Out: r2 the argument.
getarg:	jsr	pc,getword
	mov	r0,r2
	jsr	pc,getword
	add	r2,r0
	bne	next
	rts	pc

/ Reads a check, and drops the frame unless it is the sums in r3 and r4.
verify:	mov	r4,-(sp)
	mov	r3,-(sp)
	jsr	pc,getword
	cmp	r0,(sp)+
	bne	next
	jsr	pc,getword
	cmp	r0,(sp)+
	bne	next
	rts	pc

/ Out: r0 a byte of data. Does not return if a command begins.
getbyte: jsr	pc,getraw
	bne	2f
1:	jsr	pc,getraw
	beq	1b
	cmpb	r0,$ESCAPE
	bne	command
	dec	r0
2:	rts	pc

/ In: r0 the command's code.
/ r5 keeps the code and sequence number, r1 the address, r2 the count.
command: mov	$saved,sp
	clr	r3
	clr	r4
	jsr	pc,gethigh
	mov	r0,r5
	cmpb	r5,$TRANSFER
	bhi	1f
	jsr	pc,getarg
	mov	r2,r1
	cmpb	r5,$TRANSFER
	beq	1f
	jsr	pc,getarg
1:	jsr	pc,verify
	movb	r5,r0
	swab	r5
	dec	r0
	beq	doread
	cmpb	r5,*$sequence	/ a repeat, or one that follows a lost command
	bne	next
	mov	sp,*$held
	dec	r0
	beq	dowrite
	incb	*$sequence
	dec	r0
	beq	leave		/ transfer
	dec	r0
	beq	1f
	jmp	terminal
1:	clr	*$held		/ return
	mov	$RETURN,r5
	clr	r2

/ The reply's code is the tag that came in place of a sequence number.
doread:	mov	r5,r0
	tst	r2
	bne	1f
	mov	$rom,r1		/ an empty reply tells where the package is
1:	jsr	pc,report
2:	br	next

/ The program stays held, so it never sees data that fails the check.
.if DMA
dowrite: mov	$BLOCK.IN,r0
	jsr	pc,block
.else
1:	jsr	pc,getword
	movb	r0,(r1)+
	dec	r2
	beq	dowrite
	swab	r0
	movb	r0,(r1)+
	dec	r2
dowrite: tst	r2
	bne	1b
.endif
	jsr	pc,verify
	incb	*$sequence
	br	2b

/ Out: r0 the next byte on the line; Z set if it is the prefix.
getraw:	tstb	*$link.rs
	bpl	getraw
	clr	r0
	bisb	*$link.rd,r0
	cmpb	r0,$PREFIX
	rts	pc

/ Out: r0 a word, added to the sums in r3 and r4.
/ gethigh has the low byte in r0 already.
getword: jsr	pc,getbyte
gethigh: mov	r0,-(sp)
	jsr	pc,getbyte
	swab	r0
	bis	(sp)+,r0

/ Adds r0 to the Fletcher sums in r3 and r4, modulo 65535.
sum:	add	r0,r3
	adc	r3
	add	r3,r4
	adc	r4
	rts	pc

/ Sends a block of memory as one frame. Re-entrant; needs 4 words of stack.
/ In: r0 the code, r1 the address, r2 the count of bytes.  Out: r0 to r4 changed.
report:	mov	r0,-(sp)
	mov	$PREFIX,r0
	jsr	pc,putraw
	clr	r3
	clr	r4
	movb	*$sequence,1(sp)
	mov	(sp)+,r0
	jsr	pc,putword
	mov	r1,r0
	jsr	pc,putword
	mov	r2,r0
1:	jsr	pc,putword
.if DMA
	mov	$BLOCK.OUT,r0
	jsr	pc,block
.else
	tst	r2
	beq	2f
	clr	r0
	bisb	(r1)+,r0
	dec	r2
	beq	1b
	swab	r0
	bisb	(r1)+,r0
	swab	r0
	dec	r2
	br	1b
.endif
2:	mov	r3,r0
	mov	r4,r2
	jsr	pc,putword
	mov	r2,r0

/ In: r0 a word, which is added to the sums in r3 and r4.  Out: r0 changed.
putword: jsr	pc,sum
	jsr	pc,putbyte
	swab	r0

/ In: r0's low byte, which is escaped if need be.  Out: that byte changed.
putbyte: cmpb	r0,$PREFIX
	bne	putraw
	jsr	pc,putraw
	incb	r0

/ In: r0's low byte.
putraw:	tstb	*$link.ts
	bpl	putraw
	movb	r0,*$link.td
	rts	pc

.if DMA
/ Has the link move a block, whose registers follow link.td. docs/links.md defines them.
/ In: r0 the direction, r1 the address, r2 the count.  Out: the block added to r3 and r4.
block:	mov	r0,-(sp)
	mov	$link.td+2,r0
	mov	r3,(r0)+
	mov	r4,(r0)+
	mov	r1,(r0)+
	mov	r2,(r0)+
	mov	(sp)+,(r0)
1:	tstb	(r0)
	bpl	1b
	mov	-10(r0),r3
	mov	-6(r0),r4
	rts	pc
.endif
