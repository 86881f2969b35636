/ Finds what a satellite's processor has, by trying one thing after another.
/ Loaded while no program is there. It reports one byte for each trial: 1 if it worked.

.include "../protocol.inc"

.globl	rom

CLOCK	= 177546
SWITCHES = 177570
MMR0	= 177572
PIRQ	= 177772
PS	= 177776

probe:	mov	$rom-200+100,sp	/ the trap handler's RAM, below the communication package
	mov	$4,r0
	mov	$failed,(r0)+
	mov	$PRIORITY7,(r0)+
	mov	$failed,(r0)+
	mov	$PRIORITY7,(r0)
	mov	$results,r4
	mov	$trials,r5
1:	mov	(r5)+,trial
	mov	(r5)+,r2
	movb	$1,(r4)+
trial:	0
	cmp	r5,$results
	blo	1b
	mov	$FINISHED,r0
	mov	r5,r1
	sub	r5,r4
	mov	r4,r2
	mov	*$rom+ROM.REST,pc

failed:	clrb	-1(r4)
	mov	$trial+2,(sp)	/ models differ in the pc that they push
	rti

/ A one-word instruction, and the r2 to try it with.
trials:	sxt	r2;	0
	ash	r2,r2;	0
	cfcc;	0
	tst	(r2);	CLOCK
	tst	(r2);	SWITCHES
	tst	(r2);	PS
	tst	(r2);	PIRQ
	tst	(r2);	MMR0
results:
	.=.+8.
