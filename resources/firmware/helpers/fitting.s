/ Tells whether the duplex package can be used: loaded while no program is there.
/ It reports three words: whether the link's transmitter interrupts, and the sums of
/ the package's code, which an earlier program may have left as it was.

.include "../protocol.inc"

.globl	rom, link, link.vec, code, code.end

ENABLE	= 100
TS	= 4
CLOCK.VECTOR = 100

fitting: mov	$rom-200+100,sp	/ the trap handler's RAM, below the communication package
	mov	$link+TS,r4
	mov	$link.vec+4,r0
	mov	$interrupted,(r0)+
	mov	$PRIORITY7,(r0)
	mov	$return,*$CLOCK.VECTOR	/ an LSI-11's clock may have no enable bit
	mov	$PRIORITY7,*$CLOCK.VECTOR+2
	clr	r5
	clr	-TS(r4)
	mov	$ENABLE,(r4)
	clr	-(sp)
	mov	$1f,-(sp)
return:	rti
1:	mov	$20,r0		/ a moment, at priority 0
1:	dec	r0
	bne	1b
	mov	$PRIORITY7,-(sp)
	mov	$1f,-(sp)
	rti
interrupted:
	inc	r5
1:	clr	(r4)

	mov	$code,r0
	clr	r3
	clr	r4
1:	add	(r0)+,r3
	adc	r3
	add	r3,r4
	adc	r4
	cmp	r0,$code.end
	blo	1b
	mov	$results+6,r1
	mov	r4,-(r1)
	mov	r3,-(r1)
	mov	r5,-(r1)
	mov	$6,r2
	mov	$FINISHED,r0
	mov	*$rom+ROM.REST,pc

.bss
results: .=.+6
