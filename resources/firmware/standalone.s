/ What a stand-alone program has in place of the trap handler: the console as
/ its terminal, and no central processor. docs/stand-alone.md explains it.

.globl	sps.boot, sps.illegal, sps.fpe, sps.trace, sps.emulate, start, _edata, _end

KEYS	= 177560
PRINTER	= 177564
IOPAGE	= 160000
STEP	= 4000		/ memory comes in whole K words
SPARED	= 2200		/ at the top: the absolute loader and the communication package
MARGIN	= 400		/ between the break and the stack
P7	= 340
SETD	= 170011
SETI	= 170002

EBADF	= 9.
ENOMEM	= 12.
ENODEV	= 19.

ECHO	= 10
CRMOD	= 20
RAW	= 40
EOT	= 4
BACKSPACE = 10
RUBOUT	= 177
LINE	= 256.

/ A call's frame: r0 to r5, then these.
F.PC	= 14
F.PS	= 16

vectors:
	br	.+2		/ a call through a null pointer
	iot
	buserror; P7
	sps.emulate; P7
	sps.trace; P7
	aborted; P7
	stray;	P7		/ power failure
	emtrap;	P7
	syscall; P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	return;P7; stray;P7; stray;P7; stray;P7	/ an LSI-11's clock may have no switch
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; sps.fpe;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7
	stray;P7; stray;P7; stray;P7; stray;P7

	.=.+40
ownstack:

/ Finds the end of RAM without changing it, clears bss, and starts the program.
sps.boot:
	mov	$ownstack,sp
	mov	$2f,*$4
	clr	r1
1:	add	$STEP,r1
	cmp	r1,$IOPAGE
	beq	2f
	mov	(r1),r0
	com	(r1)
	mov	(r1),r2
	mov	r0,(r1)
	cmp	r0,r2		/ a ROM answers too
	bne	1b
2:	mov	$buserror,*$4
	sub	$SPARED,r1
	cmp	r1,$_end+MARGIN
	bhi	1f
	mov	$toobig,r1
	jsr	pc,puts
	br	stop
1:	mov	r1,sp
	mov	$_edata,r1
	mov	$_end,r2
	jsr	pc,zero
	mov	$-1,-(sp)
	mov	$name,-(sp)
	mov	$1,-(sp)
	clr	-(sp)
	mov	$start,-(sp)

/ Pushing a ps and calling this sets the priority on every model.
return:	rti

/ The traps that end the program, each with its message.  In: pc and ps on the stack.
sps.illegal:
	mov	r0,-(sp)
	mov	2(sp),r0
	mov	-(r0),r0
	cmp	r0,$SETD	/ other compilers' programs begin with these, needed or not
	beq	1f
	cmp	r0,$SETI
	bne	2f
1:	mov	(sp)+,r0
	rti
2:	mov	(sp)+,r0
	jsr	r1,fault; <illegal instruction\0>; .even
buserror: jsr	r1,fault; <bus error\0>; .even
sps.trace: jsr	r1,fault; <breakpoint\0>; .even
aborted: jsr	r1,fault; <abort\0>; .even
emtrap:	jsr	r1,fault; <emt\0>; .even
sps.fpe: jsr	r1,fault; <floating exception\0>; .even
stray:	jsr	r1,fault; <stray interrupt\0>; .even

/ Prints the cause and the pc, then halts.  In: r1 the message; the pc at 2(sp).
fault:	mov	2(sp),r2
	mov	$ownstack,sp
	mov	$CRMOD,modes+4
	jsr	pc,puts
	mov	$at,r1
	jsr	pc,puts
	mov	$'0\>1,r0	/ the first digit has one bit
	sec			/ which shifts in a marker to end on
	br	2f
1:	mov	$'0\>3,r0
	asl	r2
	beq	3f
	rol	r0
	asl	r2
	rol	r0
2:	rol	r2
	rol	r0
	jsr	pc,putc
	br	1b
3:	mov	$'\n,r0
	jsr	pc,putc
stop:	mov	$-1,r0

/ Halts with r0, which a front panel shows, once the printer has all of the output.
sysexit: tstb	*$PRINTER
	bpl	sysexit
	halt
	br	sysexit

/ Decodes a call and goes to its routine, at the caller's priority.
/ Out: r0 as the caller had it, r4 the address of the arguments, sp the frame.
syscall: mov	r5,-(sp)
	mov	r4,-(sp)
	mov	r3,-(sp)
	mov	r2,-(sp)
	mov	r1,-(sp)
	mov	r0,-(sp)
	bic	$1,F.PS(sp)
	mov	F.PS(sp),-(sp)
	bic	$!P7,(sp)
	jsr	pc,return
	mov	F.PC(sp),r4
	mov	-2(r4),r3
	bic	$!77,r3
	movb	skips(r3),r1
	asl	r1
	add	r1,F.PC(sp)
	tst	r3
	bne	1f
	mov	(r4),r4		/ an indirect call
	mov	(r4)+,r3
	bic	$!77,r3
1:	mov	$calls,r1
2:	cmp	r3,(r1)+
	bne	3f
	jmp	*(r1)
3:	tst	(r1)+
	cmp	r1,$skips
	blo	2b
	mov	$ENODEV,r0

/ The ways out of a call.  In: r0 the error number, or the result.
fail:	inc	F.PS(sp)
done:	tst	(sp)+
	mov	(sp)+,r1
	mov	(sp)+,r2
	mov	(sp)+,r3
	mov	(sp)+,r4
	mov	(sp)+,r5
	rti

/ Fails the call unless r0 is a standard descriptor.
/ Out: r1 and r2 the first two arguments.
standard: mov	(r4),r1
	mov	2(r4),r2
	cmp	r0,$2
	bhi	1f
	rts	pc
1:	tst	(sp)+
	mov	$EBADF,r0
	br	fail

sysclose: jsr	pc,standard
	br	done

sysgtty: jsr	pc,standard
	mov	$modes,r2
	br	1f
sysstty: jsr	pc,standard
	mov	r1,r2
	mov	$modes,r1
1:	mov	(r2)+,(r1)+
	mov	(r2)+,(r1)+
	mov	(r2),(r1)
	br	done

sysbreak: mov	(r4),r2
	mov	sp,r1
	sub	$MARGIN,r1
	cmp	r2,r1
	blo	1f
	mov	$ENOMEM,r0
	br	fail
1:	mov	limit,r1
	mov	r2,limit
	jsr	pc,zero
	br	done

syswrite: jsr	pc,standard
	tst	r2
	beq	moved
1:	movb	(r1)+,r0
	jsr	pc,putc
	dec	r2
	bne	1b

/ In: r2 how many of the bytes asked for were not moved.
moved:	mov	2(r4),r0
	sub	r2,r0
	br	done

sysread: jsr	pc,standard
	tst	r2
	beq	moved
	cmp	next,last
	blo	1f
	jsr	pc,getline
1:	cmp	next,last
	bhis	moved
	movb	*next,(r1)+
	inc	next
	dec	r2
	bne	1b
	br	moved

/ Fills the buffer with a line, or in raw mode with a key.  Out: r0, r3 changed.
getline: mov	$line,r3
	mov	r3,next
1:	tstb	*$KEYS
	bpl	1b
	movb	*$KEYS+2,r0
	bit	$RAW,modes+4
	bne	2f
	bic	$!177,r0
	cmp	r0,$EOT
	beq	4f
	cmp	r0,$RUBOUT
	beq	5f
	cmp	r0,$BACKSPACE
	beq	5f
2:	cmp	r0,$'\r
	bne	3f
	bit	$CRMOD,modes+4
	beq	3f
	mov	$'\n,r0
3:	movb	r0,(r3)+
	jsr	pc,echo
	bit	$RAW,modes+4
	bne	4f
	cmp	r0,$'\n
	beq	4f
	cmp	r3,$line+LINE
	blo	1b
4:	mov	r3,last
	rts	pc
5:	cmp	r3,$line
	beq	1b
	dec	r3
	mov	$BACKSPACE,r0
	jsr	pc,echo
	mov	$40,r0
	jsr	pc,echo
	mov	$BACKSPACE,r0
	jsr	pc,echo
	br	1b

/ Prints r0's low byte; echo does so only if ECHO is set.  Out: every register as it was.
echo:	bit	$ECHO,modes+4
	beq	3f
putc:	cmpb	r0,$'\n
	bne	2f
	bit	$CRMOD,modes+4
	beq	2f
1:	tstb	*$PRINTER
	bpl	1b
	movb	$'\r,*$PRINTER+2
2:	tstb	*$PRINTER
	bpl	2b
	movb	r0,*$PRINTER+2
3:	rts	pc

/ Prints the string at r1.  Out: r0, r1 changed.
1:	jsr	pc,putc
puts:	movb	(r1)+,r0
	bne	1b
	rts	pc

/ Clears the bytes from r1 up to r2.  Out: r1 changed.
1:	clrb	(r1)+
zero:	cmp	r1,r2
	blo	1b
	rts	pc

calls:	exit;	sysexit
	read;	sysread
	write;	syswrite
	close;	sysclose
	break;	sysbreak
	stty;	sysstty
	gtty;	sysgtty

/ How many argument words follow each call. A failed fork skips the child's return word.
skips:	.byte	1,0,1,2,2,2,0,0, 2,2,1,2,1,0,3,2
	.byte	2,1,2,2,0,3,1,0, 0,0,3,0,1,0,1,1
	.byte	1,0,0,0,0,1,0,0, 0,0,0,1,4,0,0,0
	.byte	2,0,0,0,0,0,0,0, 0,0,0,0,0,0,0,0

modes:	0; RUBOUT; ECHO+CRMOD	/ as gtty gives them: speeds, erase and kill, flags
limit:	_end			/ the break
next:	0			/ what is unread of the line
last:	0

name:	<a.out\0>
at:	< at \0>
toobig:	<not enough memory\n\0>
	.even

.bss
line:	.=.+LINE
