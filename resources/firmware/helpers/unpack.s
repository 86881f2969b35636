/ Speeds loading over a slow line: expands packed words, moves the last program
/ out of their way, and takes sums of memory. Each entry runs while the line is
/ quiet, and ends with a report. docs/protocol.md gives the packed form.

.include "../protocol.inc"

.globl	rom, unpack, move, check, arguments, input

/ Expands the codes at input, going on from where the last call stopped.
/ r1 the codes, r2 the next word, r3 the distance to copy from, r5 the adjustment.
unpack:	mov	$rom-200+100,sp	/ the trap handler's RAM, below the communication package
	mov	$arguments,r0
	mov	(r0)+,r2
	mov	(r0)+,r3
	mov	(r0)+,r5
	mov	input,r1
next:	movb	(r1)+,r0
	bpl	1f
	asl	r0		/ one recent word
	add	r2,r0
	mov	(r0),(r2)+
	br	next
1:	mov	r0,r4
	bic	$!17,r4
	sub	r4,r0
	inc	r4		/ the count
	asr	r0
	asr	r0
	asr	r0
	add	r0,pc
	br	literal
	br	same
	br	long
	br	plus
	br	minus
	br	near
	br	far
	dec	r4
	beq	stop
	jsr	pc,getword
	mov	r0,r5
	br	next

literal: jsr	pc,getword
	mov	r0,(r2)+
	dec	r4
	bne	literal
	br	next

plus:	jsr	pc,copy
	add	r5,-2(r2)
	br	next

minus:	jsr	pc,copy
	sub	r5,-2(r2)
	br	next

near:	movb	(r1)+,r3
	bis	$177400,r3
	asl	r3
	br	same

far:	jsr	pc,getword
	mov	r0,r3
	br	same

long:	asl	r4
	asl	r4
	asl	r4
	asl	r4
same:	jsr	pc,copy
	br	next

stop:	mov	$arguments,r0
	mov	r2,(r0)+
	mov	r3,(r0)+
	mov	r5,(r0)
done:	clr	r2
finish:	mov	$FINISHED,r0
	mov	*$rom+ROM.REST,pc

/ Copies r4 words to r2 from r3 bytes away.  Out: r2 after them; r0, r4 changed.
copy:	mov	r2,r0
	add	r3,r0
1:	mov	(r0)+,(r2)+
	dec	r4
	bne	1b
	rts	pc

/ Out: r0 the two bytes at r1, which steps over them.
getword: movb	(r1)+,-(sp)
	movb	(r1)+,1(sp)
	mov	(sp)+,r0
	rts	pc

/ Moves all memory below the first argument upwards, so that it ends at the second.
move:	mov	arguments,r1
	mov	arguments+2,r2
1:	mov	-(r1),-(r2)
	tst	r1
	bne	1b
	br	done

/ Reports the Fletcher sums of memory from 0, in blocks of the first argument's
/ words, up to the second argument. They are gathered at input.
check:	clr	r0
	mov	input,r2
1:	mov	arguments,r5
	clr	r3
	clr	r4
2:	add	(r0)+,r3
	adc	r3
	add	r3,r4
	adc	r4
	dec	r5
	bne	2b
	mov	r3,(r2)+
	mov	r4,(r2)+
	cmp	r0,arguments+2
	blo	1b
	mov	input,r1
	sub	r1,r2
	br	finish

arguments: 0; 0; 0
input:	0
