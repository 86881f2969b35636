/ The trap handler for kernel space, which runs an ordinary V6 program in user space.
/ It is itself linked as a program behind the usual trap handler, and passes each of
/ the user's traps on as a write of one record; but a read or a short write it makes
/ again as its own, which costs the line far less. The central processor decides the
/ rest, and sets the page registers over the link. docs/v6.md explains it.

.globl	start, record, resume, begin, separate, stopping, sampling, floats

PS	= 177776
MMR0	= 177572
KERNEL.PDR = 172300
KERNEL.PAR = 172340
WINDOW.PAR = KERNEL.PAR+2
WINDOW.END = 37776
WHOLE.PAGE = 77406		/ a descriptor: 8K bytes, to read and write
PAGE	= 200			/ a page, as an address register counts
IO.PAGE	= 7600
P7	= 340
FROM.USER = 30000		/ the previous mode, which mfpi and mtpi use
CLOCK.VECTOR = 100
QUIET.DOUBLE = 40200		/ a floating point status: double precision, no traps

SYS	= 104400
SYS.FORK = 2
SYS.READ = 3
SYS.WRITE = 4
INDIRECT = 100
SHORT	= 128.			/ the bytes of the longest write that is made again
RECORD.FILE = -1		/ in place of a descriptor, marks the write of a record

/ Causes. The first eight are indexes into the table at vectors.
ABORT	= 1
SYSCALL	= 7
STOPPED	= 8.
STARTED	= 9.

/ Maps the kernel onto itself, takes over the traps and measures memory.
/ In: on the stack, nonzero if there is a floating point unit.
start:	mov	$P7,*$PS
	mov	(sp),hasfloat
	clr	r0
	mov	$KERNEL.PAR,r1
1:	mov	$WHOLE.PAGE,KERNEL.PDR-KERNEL.PAR(r1)
	mov	r0,(r1)+
	add	$PAGE,r0
	cmp	r0,$8.*PAGE
	blo	1b
	mov	$IO.PAGE,-(r1)
	mov	$1,*$MMR0

	mov	*$CLOCK.VECTOR,oldclock
	mov	$clock,*$CLOCK.VECTOR
	mov	$vectors,r1
	mov	$P7,r2		/ the cause travels in the condition codes
1:	mov	(r1),r0
	mov	(r0),(r1)+
	mov	$trap,(r0)+
	mov	r2,(r0)
	inc	r2
	cmp	r2,$P7+SYSCALL
	blos	1b

	mov	$2f,recover
	mov	$7*PAGE,r0
1:	mov	r0,*$WINDOW.PAR
	tst	*$WINDOW.END
	add	$PAGE,r0
	cmp	r0,$IO.PAGE
	blo	1b
2:	mov	$PAGE,*$WINDOW.PAR
	mov	r0,arguments	/ the first page that is not there
	mov	$STARTED,cause
	mov	$-1,lowest
	jmp	send

/ The vectors that we take over. start replaces each by the address of its old handler.
vectors: 4; 250; 10; 14; 20; 30; 244; 34

/ In: pc and ps on the stack; the cause in the condition codes.
trap:	mov	*$PS,arrived
	bic	$!17,arrived
	tst	2(sp)
	bmi	fromuser
	cmp	arrived,$ABORT
	blos	1f
	mov	arrived,-(sp)	/ a trap of our own, such as the write, is for the usual handler
	asl	(sp)
	add	$vectors,(sp)
	mov	*0(sp),(sp)
	rts	pc
1:	mov	$1,*$MMR0	/ we have touched an address that is not there
	mov	recover,(sp)
	rtt

/ Fills the record. In: the user's pc and ps on the stack, the cause in arrived.
fromuser:
	mov	$FROM.USER+P7,*$PS
	mov	arrived,cause
	mov	r0,general
	mov	$general+2,r0
	mov	r1,(r0)+
	mov	r2,(r0)+
	mov	r3,(r0)+
	mov	r4,(r0)+
	mov	r5,(r0)+
	mfpi	sp
	mov	(sp)+,(r0)+
	mov	(sp),r1
	mov	(sp)+,(r0)+
	mov	(sp)+,(r0)
	cmp	cause,$SYSCALL
	bne	send

	mov	$FROM.USER,*$PS	/ a serial link's receiver cannot wait for long
	sub	$2,r1
	jsr	pc,fetchtext
	mov	$fetchtext,r5	/ how to fetch the arguments
	bic	$!77,r0
	bne	2f
	jsr	pc,fetchtext
	mov	r0,r1
	mov	$fetchdata,r5
	jsr	pc,fetchdata
	sub	$SYS,r0
	cmp	r0,$77
	blos	1f
	clr	r0
1:	bis	$INDIRECT,r0
2:	mov	r0,call
	mov	$arguments,r4
1:	jsr	pc,(r5)
	mov	r0,(r4)+
	cmp	r4,$written
	blo	1b

	mov	call,r0
	bic	$INDIRECT,r0
	cmp	r0,$SYS.FORK
	bne	1f
	jsr	pc,savefloat
1:	cmp	general+14,lowest
	bhis	1f
	mov	general+14,lowest	/ the central processor must know how far the stack has come
	br	send
1:	cmp	general,$RECORD.FILE
	beq	send
	mov	arguments,r3
	cmp	r0,$SYS.READ
	beq	again
	cmp	r0,$SYS.WRITE
	bne	send
	mov	arguments+2,r2
	cmp	r2,$SHORT
	bhi	send
	mov	r3,r1
	bic	$1,r1		/ whole words, so perhaps a byte more at each end
	sub	r1,r3
	add	r4,r3
	add	r3,r2
	clr	refused
1:	jsr	pc,fetchdata
	mov	r0,(r4)+
	cmp	r4,r2
	blo	1b
	tst	refused
	beq	again

/ Sends the record. The answer, in r0, is where to go on: resume or begin.
send:	clr	*$PS
	mov	$RECORD.FILE,r0
	sys	SYS.WRITE; record; written-record
	jmp	(r0)

/ Makes the user's call, directly or not as that was, with the buffer in r3. An answer
/ that steps over one word more means that the registers are in the record.
again:	mov	$1f,r4
	movb	call,(r4)
	bic	$INDIRECT,(r4)+
	mov	r3,(r4)+
	mov	arguments+2,(r4)
	mov	general,r0
	clr	*$PS
	bit	$INDIRECT,call
	bne	2f
	mov	$4,r2
1:	sys	0; 0; 0
	br	3f
	br	resume
2:	mov	$2,r2
	sys	0; 1b
	br	3f
	br	resume
3:	mov	r0,general
	bic	$1,general+20
	adc	general+20
	add	r2,general+16
	br	resume

/ Enters a new program, or a child, with its floating point registers.
begin:	jsr	pc,loadfloat

/ Returns to the user, with the registers in the record.
resume:	mov	$FROM.USER+P7,*$PS
	mov	$1,*$MMR0	/ forgets the last abort
	mov	$general+22,r0
	mov	-(r0),-(sp)
	mov	-(r0),-(sp)
	mov	-(r0),-(sp)
	mtpi	sp
	mov	-(r0),r5
	mov	-(r0),r4
	mov	-(r0),r3
	mov	-(r0),r2
	mov	-(r0),r1
	mov	-(r0),r0
	rtt

/ In: r1 an address of the user's.  Out: r0 the word there, or -1; r1 the next address.
fetchdata:
	tst	separate
	beq	fetchtext
	mov	$2f,recover
	mfpd	(r1)
	br	1f
fetchtext:
	mov	$2f,recover
	mfpi	(r1)
1:	mov	(sp)+,r0
	br	3f
2:	mov	$-1,r0
	mov	r0,refused
3:	add	$2,r1
	rts	pc

/ The usual clock routine does the counting and watching. From user space, it is
/ made to come back here, where the program can be stopped.
clock:	tst	2(sp)
	bpl	1f
	jsr	pc,sample
	mov	$P7,-(sp)
	mov	$2f,-(sp)
1:	jmp	*oldclock
2:	tst	stopping
	bne	1f
	rtt
1:	clr	stopping
	mov	$STOPPED,arrived
	jmp	fromuser

/ Counts the user's pc in the profile buffer. In: that pc under the return address.
sample:	mov	r0,-(sp)
	mov	r1,-(sp)
	mov	6(sp),r0
	sub	sampling+4,r0
	clc
	ror	r0
	mul	sampling+6,r0	/ both were halved, to keep them positive
	ashc	$-14.,r0
	inc	r1
	bic	$1,r1
	cmp	r1,sampling+2
	bhis	2f
	add	sampling,r1
	jsr	pc,fetchdata
	inc	r0
	beq	2f		/ the buffer has gone, or this cell is full
	mov	r0,-(sp)
	tst	separate
	beq	1f
	mtpd	-2(r1)
	br	2f
1:	mtpi	-2(r1)
2:	mov	(sp)+,r1
	mov	(sp)+,r0
	rts	pc

/ Copies the floating point unit's registers for a child.  Out: r1 changed.
savefloat:
	tst	hasfloat
	beq	1f
	stfps	floats+60
	ldfps	$QUIET.DOUBLE
	movf	fr0,floats+50
	mov	$floats,r1
	ldf	fr5,fr0
	movf	fr0,(r1)+
	ldf	fr4,fr0
	movf	fr0,(r1)+
	movf	fr3,(r1)+
	movf	fr2,(r1)+
	movf	fr1,(r1)+

/ Out: r1 changed.
loadfloat:
	tst	hasfloat
	beq	1f
	ldfps	$QUIET.DOUBLE
	mov	$floats,r1
	movf	(r1)+,fr0
	movf	fr0,fr5
	movf	(r1)+,fr0
	movf	fr0,fr4
	movf	(r1)+,fr3
	movf	(r1)+,fr2
	movf	(r1)+,fr1
	movf	(r1)+,fr0
	ldfps	(r1)
1:	rts	pc

.bss
record:
cause:	.=.+2
general: .=.+22			/ r0 to r5, sp, pc and ps
call:	.=.+2			/ a system call's number, and INDIRECT
arguments: .=.+10
written: .=.+SHORT+2

/ Set by the central processor.
separate: .=.+2			/ nonzero if the text has an address space of its own
stopping: .=.+2			/ nonzero to stop the program at the next tick
sampling: .=.+10		/ as for profil, but with half the scale
floats:	.=.+62			/ fr5 down to fr0, and their status

hasfloat: .=.+2
arrived: .=.+2
refused: .=.+2			/ nonzero once a fetch has failed
lowest:	.=.+2			/ the lowest sp that a call's record has had
recover: .=.+2			/ where a fault in the kernel goes on
oldclock: .=.+2
