/ Short writes to the descriptors that the central processor has marked are answered
/ here. Their bytes go in the stream, and the program waits only if it is far ahead.

MOST.GATHERED = 128.
CHUNK	= 8.			/ bytes gathered while the receiver waits
SYS	= 104400
SYS.VECTOR = 34

/ In: r0 a descriptor; r2 a count; r5 the priority.  Out: Z set if that write may be gathered.
maygather:
	cmp	r0,$FILES
	bhis	1f
	tst	r2
	beq	1f
	cmp	r2,$MOST.GATHERED
	bhi	1f
	tstb	gathering(r0)
	beq	1f
	tst	r5		/ at any other, the transmitter might not interrupt
	rts	pc
1:	clz
	rts	pc

/ Puts a write in the stream.
/ In: r0 the descriptor; r1 the address; r2 the count; r5 the priority to wait at; priority 7.
/ Out: C set; r0 to r4 changed.
gather:	mov	r0,r4
	br	2f
1:	jsr	pc,pause
2:	mov	$2*CHUNK+2,r0
	jsr	pc,room
	bhi	1b
	mov	sent,r0
	sub	r3,r0
	add	$BACKLOG,r0
	movb	r0,r0
	ble	1b
	cmp	r0,$CHUNK
	blos	3f
	mov	$CHUNK,r0
3:	cmp	r4,file
	beq	3f
	mov	r4,file
	movb	r4,stream(r3)
	bisb	$M.FILE,stream(r3)
	incb	r3
3:	tstb	(r1)
	bpl	4f
	movb	$M.BYTE,stream(r3)
	incb	r3
4:	movb	(r1)+,stream(r3)
	incb	r3
	dec	r2
	beq	5f
	dec	r0
	bne	3b
	jsr	pc,post
	mov	r5,-(sp)	/ lets interrupts in
	jsr	pc,return
	mov	$P7,-(sp)
	jsr	pc,return
	br	2b
5:	incb	gathered
	bne	5f
	movb	$M.256,stream(r3)
	incb	r3
5:	jsr	pc,post
	sec
	rts	pc

/ In: r1 an address; r2 a count.  Out: "higher" if they leave the program's memory.
beyond:	mov	r1,r3
	add	r2,r3
	bcc	1f
	mov	$-1,r3
1:	cmp	r3,$top
	rts	pc

/ The trap handler's entry for a system call jumps here, since its own way takes longer
/ than a byte on the line. A scheduler that has taken the vector must see every call end.
/ In: pc and ps on the stack; priority 7.
shortcut: mov	r5,-(sp)
	mov	2(sp),r5
	cmp	-2(r5),$SYS+SYS.WRITE
	bne	2f
	cmp	*$SYS.VECTOR,sys.entry
	bne	2f
	cmp	sp,$top
	bhis	2f
	mov	r4,-(sp)
	mov	r3,-(sp)
	mov	r2,-(sp)
	mov	r1,-(sp)
	mov	(r5)+,r1
	mov	(r5),r2
	mov	14(sp),r5
	bic	$!P7,r5
	jsr	pc,beyond
	bhi	1f
	jsr	pc,maygather
	bne	1f
	mov	r2,-(sp)
	jsr	pc,gather
	mov	(sp)+,r0
	mov	(sp)+,r1
	mov	(sp)+,r2
	mov	(sp)+,r3
	mov	(sp)+,r4
	mov	(sp)+,r5
	add	$4,(sp)
	bic	$1,2(sp)
	RTT
1:	mov	(sp)+,r1
	mov	(sp)+,r2
	mov	(sp)+,r3
	mov	(sp)+,r4
2:	mov	sys.entry,r5	/ as the entry's own jsr r5 would
	cmp	(r5)+,(r5)+
	jmp	*sys.trap
