/ Frames to the central processor. Each goes straight from where its data lies, a
/ byte to an interrupt, in four parts: header, two stretches of data, and check.

MOST.STREAM = 42.		/ more would make a head that is the prefix
MOST.RECORDS = 112.
REPLY	= 300			/ heads, with the sequence number in the low two bits
RECORDS	= 304

/ Lets the transmitter interrupt.  Out: every register as it was.
start:	mov	sp,busy
	bit	$ENABLE,*$link+TS
	bne	1f
	bis	$ENABLE,*$link+TS
1:	rts	pc

/ The transmitter's interrupt. Watching a program costs this for each byte.
transmit: mov	r0,-(sp)
again:	dec	*$out.left
	bmi	between
	movb	*out,r0
	inc	*$out
	movb	r0,*$link+TD
	cmpb	r0,$PREFIX
	beq	2f
1:	add	*$out.sums,r0
	add	r0,*$out.sums+2
	add	*$out.sums+2,r0
	mov	r0,*$out.sums
sending: mov	(sp)+,r0
	RTT
2:	mov	out.left,escaping
	inc	escaping
	clr	out.left
	br	1b

/ A part has ended, or an escape is due.
between: mov	escaping,r0
	beq	1f
	clr	escaping
	dec	r0
	mov	r0,out.left
	movb	$ESCAPE,*$link+TD
	br	sending
1:	mov	part,r0
	cmp	r0,$planned
	bhi	choose
	beq	1f
	mov	(r0)+,out
	mov	(r0)+,out.left
	mov	r0,part
	br	again
1:	add	$2,part
	mov	$out.sums,r0
	jsr	pc,stir
	mov	$header,r0	/ the check takes its place
	mov	r0,out
	mov	out.sums+2,(r0)+
	movb	out.sums+1,(r0)
	mov	$CHECK.BYTES,out.left
	br	again

/ The stream takes turns with the others, so that neither can starve.
choose:	mov	r1,-(sp)
	mov	r2,-(sp)
	mov	put,r2
	sub	sent,r2
	bic	$!377,r2
	beq	1f
	tst	yielding
	beq	tostream
1:	clr	yielding
	tst	reply+2
	bne	toreply
	mov	ring,r0
	beq	1f
	tst	ring.ticks
	bgt	1f
	tst	4(r0)		/ the program may have given its ring up
	beq	1f
	cmp	(r0),ring.sent
	bne	torecords
1:	tst	r2
	bne	tostream
	cmp	owed,$1
	beq	tostream
	clr	out.left
	jsr	pc,print
	cmp	shown,typed
	bne	prefix		/ only for its interrupt, which prints the next character
	clr	busy
	bic	$ENABLE,*$link+TS
	br	chosen

toreply: mov	reply,r1
	mov	reply+2,r2
	cmp	r2,piece
	blos	1f
	mov	piece,r2
1:	add	r2,reply
	sub	r2,reply+2
	mov	$REPLY,r0
	br	block

/ In: r0 the ring's four pointers.
torecords:
	mov	ring.sent,r1
	mov	(r0),r2
	cmp	r2,r1
	bhi	1f
	mov	6(r0),r2
1:	sub	r1,r2
	cmp	r2,$MOST.RECORDS
	blos	1f
	mov	$MOST.RECORDS,r2
1:	add	r2,ring.sent
	cmp	ring.sent,6(r0)
	blo	1f
	mov	4(r0),ring.sent
1:	cmp	ring.sent,(r0)
	bne	1f
	mov	$RECORD.TICKS,ring.ticks
1:	mov	$RECORDS,r0

/ In: r0 the head; r1 the address; r2 the count.
block:	movb	r2,header+1
	mov	r1,header+2
	mov	$4,out.left
	clr	plan+6
	br	begin

/ In: r2 the count of bytes unsent.
tostream:
	mov	sp,yielding
	cmp	r2,$MOST.STREAM
	blos	1f
	mov	$MOST.STREAM,r2
1:	mov	r2,r0
	asl	r0
	asl	r0
	mov	sent,r1
	movb	r1,header+1
	mov	$2,out.left
	add	r2,sent
	mov	$stream,plan+4
	clr	plan+6
	tstb	sent+1
	beq	1f
	clrb	sent+1		/ it runs past the end, and goes on from the start
	mov	sent,plan+6
	sub	sent,r2
1:	add	$stream,r1

/ In: r0 the head; r1 and r2 the first stretch.
begin:	mov	r1,plan
	mov	r2,plan+2
	mov	sequence,r1
	bic	$!3,r1
	bis	r1,r0
	movb	r0,header
	mov	$header,out
	mov	$plan,part
	mov	$1,out.sums
	clr	out.sums+2
	clr	owed
prefix:	movb	$PREFIX,*$link+TD
chosen:	mov	(sp)+,r2
	mov	(sp)+,r1
	mov	(sp)+,r0
	RTT
