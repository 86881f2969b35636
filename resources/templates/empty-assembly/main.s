/ The syntax is that of UNIX as, and numbers are octal.

	.globl	start

	.text
start:
	clr	r0		/ the exit status
	sys	exit

	.data

	.bss
