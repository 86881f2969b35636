/ The trap handler: vectors, communication area, trap routines and start-up.
/ It is linked in front of every program. docs/trap-handler.md explains it.

.include "protocol.inc"

.globl	sps.boot, sps.illegal, sps.fpe, sps.trace, sps.emulate, start
.globl	sps.wait, sps.tick, sps.spare

VERSION	= 1
SIGNATURE = "SP
SYS	= 104400
SYS.WRITE = 4
INDIRECT = 100
FAULT	= 200
P7	= PRIORITY7

/ A trapped program's frame, on its stack, as offsets from the frame's address.
F.STATUS = 2		/ zero until the central processor answers
F.R0	= 4
F.SP	= 20		/ points at the pc and ps that the trap pushed

vectors:
	br	.+2		/ a call through a null pointer
	iot			/ restart here for a core file
	buserror; P7
	sps.emulate; P7
	sps.trace; P7
	iotrap;	P7
	stray;	P7		/ power failure
	emtrap;	P7
	syscall; P7

/ 40 to 56 are no device's vectors. They tell the central processor where all else is.
	SIGNATURE
	VERSION
	settings
area:	0			/ the communication area: cause, and serial number above it
	0			/ the frame's address
	0			/ r0
	0; 0			/ a system call's first two arguments

	stray;P7; stray;P7; stray;P7; stray;P7
	tick;P7;  stray;P7; stray;P7; stray;P7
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

/ Filled in by the central processor as it loads the program.
settings:
serve:	0			/ the communication package's entries
report:	0
switches: 0			/ the switch register, or a word that is never -1
top:	0			/ the end of the program's memory; 32 words there are ours
ahead:	0			/ a write of fewer bytes sends its buffer with the trap
profile: 0; 0; 0; 0		/ buffer, size, offset and scale, as for profil
range:	0; 0			/ the address and size that clear zeroes
usertime: 0; 0			/ in ticks, low word first
systime: 0; 0

serial:	0
notraised: -1			/ the complement of the switches at the last tick

/ One entry for each cause, which the central processor tells by their order.
/ In: pc and ps on the stack.
buserror:
	cmp	sp,$causes	/ after a double error sp is 0, and nothing can be pushed
	blo	wild
	jsr	r5,trap
causes:
sps.illegal: jsr r5,trap
sps.trace: jsr	r5,trap
iotrap:	jsr	r5,trap
emtrap:	jsr	r5,trap
sps.fpe: jsr	r5,trap
stray:	jsr	r5,trap
switched: jsr	r5,trap
attention: jsr	r5,trap
syscall: jsr	r5,trap
SYSCALL	= .-causes

/ Moves to a stack of our own, and gives the old sp in place of a pc.
wild:	mov	sp,range
	mov	top,sp
	add	$74,sp
	mov	range,(sp)
	jsr	r5,trap

/ Builds the frame. Two words under pc stay free, for a signal to push.
/ In: r5 the address after an entry above; the program's r5 on the stack.
trap:	cmp	sp,top
	blo	1f
	cmp	r5,$trap
	beq	1f
	mov	(sp)+,r5
	br	wild
1:	sub	$causes-FAULT,r5
	mov	r5,-(sp)
	mov	sp,r5
	cmp	(r5)+,(r5)+
	mov	r5,-(sp)
	mov	-(r5),r5
	jsr	r5,save
	clr	-(sp)
	mov	F.SP(sp),-(sp)	/ the cause, from the word above the saved sp
	incb	serial
	movb	serial,1(sp)

/ Fills the communication area at priority 7. A trap in an interrupt routine
/ takes the area over, so we may come here again; the serial number stays.
post:	mov	$P7,r5		/ the priority to wait at
	mov	r5,-(sp)
	jsr	pc,exit
	tst	F.STATUS(sp)
	bne	answered
	mov	$area,r4
	mov	(sp),(r4)+
	mov	sp,(r4)+
	mov	F.R0(sp),(r4)+
	cmpb	(sp),$FAULT+SYSCALL
	bne	notify

/ Decodes a system call here, which saves the central processor three exchanges.
	mov	F.SP(sp),r0
	mov	(r0)+,r1
	mov	(r0),r5
	bic	$!P7,r5
	mov	-2(r1),r0
	bic	$!77,r0
	bne	2f
	mov	(r1),r2
	bit	$1,r2
	bne	1f
	cmp	r2,top
	bhis	1f
	mov	(r2)+,r3
	sub	$SYS,r3
	cmp	r3,$77
	bhi	1f
	mov	r2,r1
	mov	r3,r0
1:	bis	$INDIRECT,r0
2:	movb	r0,area
	mov	(r1)+,(r4)
	mov	(r1),r2
	mov	(r4)+,r1
	mov	r2,(r4)

/ Sending is slow, so it is done at the program's priority.
	mov	r5,-(sp)
	jsr	pc,exit
	bic	$INDIRECT,r0
	cmp	r0,$SYS.WRITE
	bne	notify
	cmp	r2,ahead
	bhis	notify
	cmp	r1,top		/ ahead is too small to reach past the package from there
	bhis	notify
	mov	$BUFFER,r0
	jsr	pc,*report
notify:	mov	$TRAPPED,r0
	mov	$area,r1
	mov	$10.,r2
	jsr	pc,*report

1:	mov	r5,-(sp)
	jsr	pc,*$watch
sps.wait = .-2			/ a scheduler may put its own routine here, and at sps.tick
	cmp	area+2,sp
	bne	post
	tst	F.STATUS(sp)
	beq	1b

/ A negative status leaves pc and ps alone. Otherwise bit 0 is the carry,
/ and the rest of the low byte is added to pc.
answered:
	tst	(sp)+
	mov	(sp)+,r0
	bmi	1f
	mov	F.SP-F.R0(sp),r1
	ror	2(r1)
	asrb	r0
	rol	2(r1)
	movb	r0,r0
	asl	r0
	add	r0,(r1)
1:	jsr	r5,restore
	mov	(sp),sp

/ This is changed to rtt on models that have it, so that the T bit can single-step.
/ Pushing a ps and calling this sets the priority on every model.
exit:	rti

/ Has the communication package poll the link and the terminal, even at priority 7.
/ In: pc and ps on the stack.
watch:	mov	$P7,-(sp)
	mov	serve,-(sp)
	rti

/ Called by jsr r5.  Out: r0 to r5 on the stack, r0 on top.
save:	mov	r4,-(sp)
	mov	r3,-(sp)
	mov	r2,-(sp)
	mov	r1,-(sp)
	mov	r0,-(sp)
	jmp	(r5)

/ Called by jsr r5, with r0 to r5 on the stack.  Out: they are popped.
/ restored does the same, and goes on at the address in r5.
restore: tst	(sp)+
restored:
	mov	(sp)+,r0
	mov	(sp)+,r1
	mov	(sp)+,r2
	mov	(sp)+,r3
	mov	(sp)+,r4
	rts	r5

/ The 60 Hz clock: counts time, samples the pc, and looks for reasons to stop.
tick:	jsr	r5,save
	mov	14(sp),r1
	mov	$systime,r3
	cmp	r1,$tick
	blo	count
	cmp	r1,top
	bhis	count
	cmp	-(r3),-(r3)	/ usertime
	mov	(r3),r0		/ the latest 32 samples, in a ring
	asl	r0
	bic	$!76,r0
	add	top,r0
	mov	r1,(r0)

	mov	$profile+6,r4
	mov	(r4),r2
	beq	count
	sub	-(r4),r1
	clr	r0		/ r0 = r1 * r2 / 65536, with a marker bit to end on
	sec
	ror	r2
1:	bcc	2f
	add	r1,r0
2:	ror	r0
	clc
	ror	r2
	bne	1b
	inc	r0
	bic	$1,r0
	cmp	r0,-(r4)
	bhis	count
	add	-(r4),r0
	inc	(r0)

count:	add	$1,(r3)+
	adc	(r3)
	mov	$watch,r5
sps.tick = .-2
	mov	notraised,r0	/ stop only as the switches come to -1
	mov	*switches,r1
	com	r1
	mov	r1,notraised
	bne	restored
	tst	r0
	beq	restored
	mov	$switched,r5
	br	restored

/ Zeroes the bytes in range, for bss and break, and reports that.
/ In: pc and ps on the stack; priority 7.
clear:	jsr	r5,save
	mov	range,r1
	mov	range+2,r2
	beq	2f
1:	clrb	(r1)+
	dec	r2
	bne	1b
2:	mov	$FINISHED,r0
	jsr	pc,*report
	mov	serve,r5
	br	restored

/ The start-up routine. It zeroes bss, then stops at the program's first
/ instruction, which tells the central processor that the program is there.
startup:
	attention		/ what the central processor needs to know of our code
	clear
	exit
firstsp: 0
sps.boot:
	mov	firstsp,sp
	clr	-(sp)
	mov	$start,-(sp)
	mov	$P7,-(sp)
	mov	$attention,-(sp)
	br	clear

/ Room for the debugger's helpers.
.bss
sps.spare: .=.+100
