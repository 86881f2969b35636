/ The duplex package: serves a serial link by interrupts, both ways at once, while
/ a program runs. The central processor loads it above the program's memory, and
/ points the trap handler at serve and report here. docs/duplex.md has the protocol.
/ Like the ROM it uses the 11/20's instructions alone, and has no timers.

.include "../protocol.inc"

/ Given when the package is placed. tty is the local terminal's registers, or 0.
.globl	rom, rom.serve, top, link, link.vec, tty
/ rtt, or the 11/20's rti; the most output that may wait unsent; and for how many
/ ticks, less one, an answer's acknowledgement waits for a frame to travel with.
.globl	RTT, BACKLOG, ACK.TICKS

P7	= PRIORITY7
ENABLE	= 100
READY	= 200
RS	= 0			/ a DL11's registers
RD	= 2
TS	= 4
TD	= 6

MOST.BODY = 136.
TEXT.BYTES = 128.
COPY.BYTES = 32.
FILES	= 16.
RECORD.TICKS = 20.

/ Takes the link over from the ROM, and holds the processor until told what to run.
/ In: priority 7.
install: mov	$variables,r0
1:	clr	(r0)+
	cmp	r0,$buffers
	blo	1b
	mov	$transmit,*$link.vec+4
	mov	$P7,*$link.vec+6
	mov	$planned+2,part
	inc	held

/ Takes the link back from the ROM, under a program that has gone on meanwhile.
reclaim: mov	$received,*$link.vec
	clr	strangers

/ The trap handler calls this at each tick, and while it waits.
/ In: pc and ps on the stack; priority 7.  Out: every register as it was.
serve:	cmp	strangers,$2
	blo	1f
	jmp	*$rom.serve
1:	inc	polled

/ The receiver's interrupt.
received:
	mov	sp,savedsp
	mov	$stack,sp
	mov	r0,-(sp)
	mov	r1,-(sp)
	mov	r2,-(sp)
look:	tstb	*$link+RS
	bpl	1f
	jsr	pc,receive
1:	cmp	shown,typed
	beq	1f
	jsr	pc,print
1:	tst	linger
	bgt	look
	tst	polled
	bne	chores
	tst	held
	bne	chores
leave:	mov	(sp)+,r2
	mov	(sp)+,r1
	mov	(sp)+,r0
	mov	savedsp,sp
	tst	target
	beq	return
	mov	target,savedsp
	clr	target
	jmp	*savedsp

/ Pushing a ps and calling this sets the priority on every model.
return:	RTT

/ What no interrupt brings about. With nothing to do, it changes nothing.
chores:	clr	polled
	bit	$ENABLE,*$link+RS
	bne	1f
	bis	$ENABLE,*$link+RS	/ after any reset
1:	cmp	owed,$1
	ble	1f
	dec	owed
	mov	sp,busy
1:	mov	ring,r0
	beq	1f
	cmp	(r0),ring.sent
	beq	1f
	dec	ring.ticks
	bgt	1f
	clr	ring.ticks
	mov	sp,busy
1:	mov	$tty,r1
	beq	1f
	cmpb	(r1),$READY		/ not if the program has enabled the keyboard's interrupt
	bne	1f
	jsr	pc,key
1:	tst	busy
	beq	2f
	jsr	pc,start
	tstb	*$link+RS	/ the receiver cannot wait, and the transmitter can
	bmi	2f
	tstb	*$link+TS
	bpl	2f
	mov	$P7,-(sp)
	jsr	pc,transmit
2:	tst	held
	bne	look
	br	leave

/ Ends the program, once the local terminal has had all its text.
finish:	mov	$stack,sp
1:	jsr	pc,print
	cmp	shown,typed
	bne	1b
	jmp	*$rom

/ Gives the local terminal a character, if one waits and it is ready.  Out: r0 changed.
print:	mov	shown,r0
	cmp	r0,typed
	beq	1f
	tstb	*$tty+TS
	bpl	1f
	movb	text(r0),*$tty+TD
	inc	r0
	bic	$-TEXT.BYTES,r0
	mov	r0,shown
1:	rts	pc

.include "receive.inc"
.include "transmit.inc"
.include "messages.inc"

.bss
variables:
/ The central processor writes these.
held:	.=.+2			/ nonzero while the program may not run
target:	.=.+2			/ where to go next, with the program's registers
piece:	.=.+2			/ the most data in one reply
sent:	.=.+2			/ the next byte of the stream to send
ring.sent: .=.+2		/ the same, of the program's ring
ring:	.=.+2			/ the address of its put, taken, start and end, or 0
sys.entry: .=.+2		/ the trap handler's entry for a system call,
sys.trap: .=.+2			/ and the routine that it calls
gathering: .=.+FILES		/ a byte for each descriptor

sequence: .=.+2			/ the number of the next frame to obey
owed:	.=.+2			/ one more than the ticks until an acknowledgement is due, or 0
strangers: .=.+2		/ reads in a row that were meant for the ROM
polled:	.=.+2
linger:	.=.+2			/ bytes to wait for before the program goes on
in:	.=.+2
in.left: .=.+2
in.sums: .=.+4

busy:	.=.+2			/ nonzero while the transmitter may have work
out:	.=.+2
out.left: .=.+2
out.sums: .=.+4
part:	.=.+2			/ the next in plan
escaping: .=.+2			/ one more than out.left, while an escape is due
yielding: .=.+2			/ nonzero if the last frame was the stream's
reply:	.=.+4			/ the address and count still to be read
ring.ticks: .=.+2		/ until its bytes are due

put:	.=.+2			/ the next byte of the stream to fill
freed:	.=.+2			/ the oldest that may have to be sent again
file:	.=.+2			/ the descriptor that the stream's output is for
gathered: .=.+2			/ writes not yet told of
typed:	.=.+2			/ where text is filled, and where it is printed from
shown:	.=.+2

buffers:
savedsp: .=.+2
plan:	.=.+10			/ after the header, two stretches of data: address and count
planned = .
header:	.=.+4
body:	.=.+MOST.BODY+4
copied:	.=.+COPY.BYTES
text:	.=.+TEXT.BYTES
stream:	.=.+256.
	.=.+40
stack:
