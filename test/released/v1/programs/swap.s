/ swap(word) exchanges the bytes of a word, and counts its calls in swaps.
	.globl	_swap, _swaps
	.text
_swap:	mov	2(sp),r0
	swab	r0
	inc	_swaps
	rts	pc
	.data
_swaps:	0
