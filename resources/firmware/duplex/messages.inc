/ What goes in the stream: traps, gathered output and keys, in the order in which they
/ happen. A byte stays in the stream until the central processor has freed it.

/ A byte below 200 is output. The others begin a message.
M.CALL	= 200			/ plus the call's number
M.TRAP	= 300
M.BYTE	= 301
M.KEY	= 302
M.COUNT	= 303
M.256	= 304
M.FILE	= 320			/ plus the descriptor
M.INDIRECT = 340		/ plus the number of an indirect call, if that is below 40

MOST.DATA = 112.		/ of a write that goes with its trap
TRAP.BYTES = 13.

/ The trap handler's communication area and frame.
AREA	= 46
SYS.WRITE = 4
INDIRECT = 100
F.STATUS = 2
F.R0	= 4
F.UNSENT = 22			/ a free word, never zero in a new frame
F.BYTES	= 32

/ The trap handler's report. It reports a trap again when another has used the area,
/ but the stream loses nothing, so each is put there once.
/ In: r0 the code; r5 the priority to wait at; the frame above the return address.
/ Out: r0 to r4 changed.
1:	jsr	pc,pause
	br	2f
report:	cmp	r0,$TRAPPED
	bne	4f
	mov	$P7,-(sp)
	jsr	pc,return
2:	mov	sp,r4
	tst	(r4)+
	cmp	r4,*$AREA+2
	bne	3f
	tst	F.STATUS(r4)
	bne	3f
	tst	F.UNSENT(r4)
	beq	3f
	jsr	pc,trapdata
	bcs	3f
	mov	r2,r0
	add	$TRAP.BYTES,r0
	jsr	pc,room
	bhi	1b
	clr	F.UNSENT(r4)
	jsr	pc,posttrap
3:	mov	r5,-(sp)
	jsr	pc,return
4:	rts	pc

/ In: r4 the frame.  Out: r1 and r2 the data that goes with the trap; or C set,
/ if that was a write which is now gathered and answered.
trapdata: mov	r4,r1
	mov	$F.BYTES,r2
	movb	*$AREA,r0
	bmi	3f
	bic	$INDIRECT,r0
	cmp	r0,$SYS.WRITE
	bne	2f
	mov	*$AREA+6,r1
	mov	*$AREA+10,r2
	jsr	pc,beyond
	bhi	2f
	mov	F.R0(r4),r0
	jsr	pc,maygather
	bne	1f
	mov	r2,F.R0(r4)
	mov	$404,F.STATUS(r4)	/ done, with two words to step over
	bitb	$INDIRECT,*$AREA
	beq	gather
	mov	$402,F.STATUS(r4)
	br	gather
1:	cmp	r2,$MOST.DATA
	blos	3f
2:	clr	r2
3:	clc
	rts	pc

.include "gather.inc"

/ Serves the link once, and lets interrupts in.  In: r5 the priority; priority 7.
pause:	mov	r5,-(sp)
	jsr	pc,serve
	mov	$P7,-(sp)
	jsr	pc,return
	rts	pc

/ In: r0 a count.  Out: r3 is put; the flags say "higher" if the stream has no room for it.
room:	mov	put,r3
	mov	r3,-(sp)
	sub	freed,(sp)
	bic	$!377,(sp)
	add	r0,(sp)
	cmp	(sp)+,$377
	rts	pc

/ In: r1 and r2 the trap's data; r3 is put.  Out: r0 to r4 changed.
posttrap: movb	gathered,r0
	beq	1f
	clr	gathered
	mov	$M.COUNT,r4
	jsr	pc,pair
1:	movb	*$AREA,r0
	tst	r2
	bne	1f
	cmp	r0,$INDIRECT+40
	bhis	1f
	add	$M.CALL,r0
	bit	$INDIRECT,r0
	beq	2f
	bis	$M.INDIRECT,r0
	br	2f
1:	mov	$M.TRAP,r4
	jsr	pc,pair
	mov	r2,r0
2:	jsr	pc,single
	mov	$AREA+2,r4
1:	movb	(r4)+,stream(r3)
	incb	r3
	cmp	r4,$AREA+12
	blo	1b
	br	2f
1:	movb	(r1)+,stream(r3)
	incb	r3
2:	dec	r2
	bpl	1b

/ In: r3 the new end of the stream.
post:	mov	r3,put
	jmp	start

/ Stores r4's low byte at r3 in the stream, and then r0's.
pair:	movb	r4,stream(r3)
	incb	r3
single:	movb	r0,stream(r3)
	incb	r3
	rts	pc

/ In: r1 the keyboard's registers, with a key there.  Out: r0 changed.
key:	mov	r3,-(sp)
	mov	$2,r0
	jsr	pc,room
	bhi	1f
	mov	$M.KEY,r0
	jsr	pc,single
	movb	RD(r1),r0
	jsr	pc,single
	jsr	pc,post
1:	mov	(sp)+,r3
	rts	pc
