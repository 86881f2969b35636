/ Starts a paper tape's program as the absolute loader would, with the link left to it.
/ It sends a report, and starts the program when the next byte comes, so that the
/ central processor knows where the protocol ends and the program's output begins.

.include "../protocol.inc"

.globl	rom, link.rs, link.rd, entry

launch:	mov	$rom-40,sp	/ the communication package's stack
	mov	$FINISHED,r0
	clr	r2
	jsr	pc,*rom+ROM.REPORT
	clr	*$link.rs
1:	tstb	*$link.rs
	bpl	1b
	tstb	*$link.rd
	clr	-(sp)
	mov	$entry,-(sp)
	rti
