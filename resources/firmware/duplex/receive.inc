/ Frames from the central processor. One is kept until its check has come, and is
/ then obeyed all at once. Its sums start from the sequence number, so a repeat,
/ or a frame behind a lost one, fails the check like a damaged one.

FIRST.HEAD = 10			/ the head of an empty frame; lower codes are the ROM's
LINGER	= 300
CHECK.BYTES = 3

/ Operations. One below ANSWER writes so many bytes.
ANSWER	= 200
WITH.DATA = 20
FREE	= 240
READING	= 260
PRINTING = 261

/ Takes the byte that has come, and what follows a prefix.  Out: r0 to r2 changed.
receive: dec	linger
	movb	*$link+RD,r0
	cmpb	r0,$PREFIX
	bne	data
1:	tstb	*$link+RS
	bpl	1b
	dec	linger
	movb	*$link+RD,r0
	cmpb	r0,$PREFIX
	beq	1b
	cmpb	r0,$ESCAPE
	bne	code
	dec	r0
data:	dec	in.left
	bmi	outside
	movb	r0,*in
	inc	in
	cmp	in.left,$CHECK.BYTES
	blo	1f
sum:	add	in.sums,r0
	add	r0,in.sums+2
	add	in.sums+2,r0
	mov	r0,in.sums
	rts	pc
1:	tst	in.left
	beq	verify
	rts	pc

outside: clr	in.left
	tst	linger
	bgt	1f
	clr	linger
1:	rts	pc

code:	mov	r0,r1
	bic	$!377,r1
	cmp	r1,$LINGER
	blo	1f
	sub	$LINGER,r1
	mov	r1,linger
	rts	pc
1:	sub	$FIRST.HEAD,r1
	cmp	r1,$MOST.BODY
	bhi	stranger
	clr	strangers
	add	$CHECK.BYTES,r1
	mov	r1,in.left
	mov	$body,in
	mov	sequence,in.sums
	clr	in.sums+2
	br	sum

/ A new central processor begins with reads for the ROM. The second gives it the link.
stranger:
	clr	linger
	cmp	r0,$READ
	bne	outside
	inc	strangers
	cmp	strangers,$2
	blo	outside
	mov	$rom.serve,*$link.vec
	clr	held
	br	outside

/ Sums three bytes of zero, so that a frame's last bytes weigh enough.  In: r0 the sums.
stir:	add	(r0)+,(r0)
	add	(r0),-(r0)
	add	(r0)+,(r0)
	add	(r0),-(r0)
	add	(r0)+,(r0)
	add	(r0),-(r0)
	rts	pc

verify:	clr	linger
	mov	$in.sums,r0
	jsr	pc,stir
	mov	in,r2
	cmpb	-(r2),in.sums+1
	bne	acknowledge
	cmpb	-(r2),in.sums+3
	bne	acknowledge
	cmpb	-(r2),in.sums+2
	bne	acknowledge
	inc	sequence
	mov	r2,in		/ now the body's end
	mov	$body,r1

/ In: r1 the next operation.
obey:	cmp	r1,in
	bhis	acknowledge
	movb	(r1)+,r0
	bmi	1f
	jsr	pc,store
	br	obey
1:	cmpb	r0,$FREE
	blo	answer
	cmpb	r0,$READING
	beq	reading
	bhi	printing
	aslb	r0		/ 16 bytes for each in the low four bits
	aslb	r0
	aslb	r0
	aslb	r0
	add	r0,freed
	br	obey

/ A short read is sent from a copy, so that it is all of one moment.
reading: mov	$reply,r2
	mov	$4,r0
	jsr	pc,copy
	mov	-(r2),r0
	cmp	r0,$COPY.BYTES
	bhi	obey
	mov	r1,-(sp)
	mov	-(r2),r1
	mov	$copied,(r2)
	mov	(r2),r2
	jsr	pc,copy
	mov	(sp)+,r1
	br	obey

/ The rest of the frame is text. With no room for it, wait for the terminal.
printing: jsr	pc,print
	mov	typed,r2
	sub	shown,r2
	bic	$-TEXT.BYTES,r2
	mov	in,r0
	sub	r1,r0
	add	r0,r2
	cmp	r2,$TEXT.BYTES
	bhis	printing
	mov	typed,r2
1:	movb	(r1)+,text(r2)
	inc	r2
	bic	$-TEXT.BYTES,r2
	dec	r0
	bne	1b
	mov	r2,typed

acknowledge:
	mov	$1,owed
	jmp	start

/ Writes a trap frame's status and r0, and perhaps as many bytes as r0 says.
answer:	jsr	pc,address
	movb	r0,(r2)
	bicb	$!17,(r2)+
	movb	$1,(r2)+
	movb	(r1)+,(r2)+
	movb	(r1)+,(r2)+
	bit	$WITH.DATA,r0
	beq	1f
	mov	-(r2),r0
	jsr	pc,store
1:	cmp	r1,in
	blo	obey
	mov	$ACK.TICKS+1,owed
	cmp	owed,$1
	beq	acknowledge
	rts	pc

/ In: r1 at an address and r0 bytes, which go there.  Out: r1 past them.
store:	jsr	pc,address
copy:	movb	(r1)+,(r2)+
	dec	r0
	bne	copy
	rts	pc

/ In: r1 at two bytes.  Out: r2 that word; r1 past it.
address: clr	-(sp)
	movb	(r1)+,(sp)
	movb	(r1)+,1(sp)
	mov	(sp)+,r2
	rts	pc
