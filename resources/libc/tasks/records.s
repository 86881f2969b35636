/ Puts records in the ring. records.h has the structure and the kinds.
/
/ A record is written in one piece, past the ring's end if need be, and only then is the overhang
/ moved to the start and `put` stored. So the monitor never sees part of a record. One that does
/ not fit ends the recording, until the monitor asks again.

	.globl	___record, ___records

RECORD_BYTES_MAX = 16.
FAR	= 152
TICKS	= 156
FINE_BYTE = 157
FINE_WORD = 160
ONE_TICK = 200

put	= ___records
taken	= ___records+2
first	= ___records+4
end	= ___records+6
state	= ___records+10
untold	= ___records+14
room	= ___records+16
meter	= ___records+20
reading	= ___records+22

/ __record(kind, operands...)
/ in:  priority 7
/ out: r0 and r1 destroyed
___record:
	tst	state
	ble	done
	mov	put,r1
	mov	taken,r0
	sub	r1,r0
	dec	r0		/ the room before `taken`; huge if that lies behind us
	cmp	r0,$RECORD_BYTES_MAX
	bhis	1f
full:	clr	state
done:	rts	pc

1:	cmp	untold,$ONE_TICK
	blos	1f
	movb	$TICKS,(r1)+
	asl	untold
	movb	untold+1,(r1)+
	clr	untold
1:	mov	meter,r0
	beq	code
	tst	2(sp)		/ TIMED
	bpl	code
	mov	(r0),r0
	sub	reading,r0
	cmp	r0,$377
	blos	1f
	movb	$FINE_WORD,(r1)+
	movb	r0,(r1)+
	swab	r0
	br	2f
1:	movb	$FINE_BYTE,(r1)+
2:	movb	r0,(r1)+

code:	mov	r2,-(sp)
	mov	sp,r2
	cmp	(r2)+,(r2)+
	movb	(r2)+,(r1)+
	movb	(r2)+,r0
	bic	$!77,r0		/ two bits for each operand: 01 a byte, 10 a word, 11 a task
	beq	5f
1:	asr	r0
	bcc	2f
	asr	r0
	bcc	4f
	cmp	(r2),$FAR
	blo	4f
	movb	$FAR,(r1)+
	br	3f
2:	asr	r0
3:	movb	(r2),(r1)+
	swab	(r2)
4:	movb	(r2),(r1)+
	tst	(r2)+
	tst	r0
	bne	1b
5:	mov	(sp)+,r2

	bisb	untold,*put
	clr	untold
	cmp	r1,end
	blo	commit

	sub	end,r1
	add	first,r1
	cmp	r1,taken
	jhis	full
	mov	r1,-(sp)
	mov	end,r0
	mov	first,r1
	br	2f
1:	movb	(r0)+,(r1)+
2:	cmp	r1,(sp)
	blo	1b
	tst	(sp)+

commit:	mov	r1,put
	clr	room
	tst	meter
	bne	2f
	mov	taken,r0
	cmp	r0,r1
	bhi	1f
	mov	end,r0
1:	sub	r1,r0
	dec	r0
	mov	r0,room
2:	rts	pc
