/ V6's system calls. A call that fails sets errno and returns -1.
/ The library calls those whose names begin with two underscores, so that a program may have
/ a read or a link of its own.

R0_FIRST = 1		/ the first argument goes in r0
NO_RESULT = 200		/ success returns 0
RTS_PC = 207
TELL = 40.
RENAME = 62.

	.globl	_errno

	.bss
	.fragment
_errno:	.=.+2
	.text

/ A call's arguments follow its sys instruction. Each call builds both on the stack and runs
/ them there, so an interrupt handler or another task can make one at any moment.
/ in:  called by jsr r0, which is followed by .byte the size of the C arguments, flags; sys n
/ out: returns to the C caller with the result in r0
	.fragment
call:
	mov	r5,(sp)
	mov	sp,r5
	mov	(r0),-(sp)
	mov	$RTS_PC,-(sp)
	movb	(r0)+,r1
	add	r5,r1
1:	mov	2(r1),-(sp)
	sub	$2,r1
	cmp	r1,r5
	bne	1b
	bitb	$R0_FIRST,(r0)+
	beq	1f
	mov	(sp)+,r1
1:	mov	(r0),-(sp)
	mov	r1,r0
	mov	sp,r1
	jsr	pc,(r1)
	bcs	1f
	tstb	-1(r5)			/ NO_RESULT is the sign
	bpl	1f
	clr	r0
1:	mov	r5,sp
	mov	(sp)+,r5
	jmp	result

/ in:  r0 and the carry bit as a call left them
/ out: returns to the C caller; after an error, -1 in r0 and r1
	.fragment
result:
	bcc	1f
	mov	r0,_errno
	mov	$-1,r0
	mov	r0,r1
1:	rts	pc

/ The same for a call that has no result.
	.fragment
done:
	bcs	1f
	clr	r0
1:	jmp	result

/ _exit(status)
	.fragment
	.globl	__exit, __Exit
__exit:
__Exit:
	mov	2(sp),r0
	sys	exit

/ fork(): the child resumes at the next word, the parent at the one after
	.fragment
	.globl	_fork
	.weak	lib.ffork
_fork:
	mov	$2f,r0
	mov	$lib.ffork,r1
	beq	2f
	jmp	(r1)
2:	sys	fork
	br	1f
	jmp	result
1:	clr	r0
	rts	pc

/ read(descriptor, bytes, count)
	.fragment
	.globl	_read, ___read
_read:
___read:
	jsr	r0,call
	.byte	6, R0_FIRST
	sys	read

/ write(descriptor, bytes, count)
	.fragment
	.globl	_write, ___write
_write:
___write:
	jsr	r0,call
	.byte	6, R0_FIRST
	sys	write

/ __open(path, mode)
	.fragment
	.globl	___open
___open:
	jsr	r0,call
	.byte	4, 0
	sys	open

/ close(descriptor)
	.fragment
	.globl	_close, ___close
_close:
___close:
	mov	2(sp),r0
	sys	close
	jmp	done

/ wait(&status)
	.fragment
	.globl	_wait
_wait:
	sys	wait
	bcs	1f
	tst	2(sp)
	beq	1f
	mov	r1,*2(sp)
1:	jmp	result

/ creat(path, mode)
	.fragment
	.globl	_creat, ___creat
_creat:
___creat:
	jsr	r0,call
	.byte	4, 0
	sys	creat

/ link(existing, path)
	.fragment
	.globl	_link, ___link
_link:
___link:
	jsr	r0,call
	.byte	4, NO_RESULT
	sys	link

/ rename(from, to): not in V6, where link and unlink leave a moment with no file
	.fragment
	.globl	_rename
_rename:
	jsr	r0,call
	.byte	4, NO_RESULT
	sys	RENAME

/ unlink(path)
	.fragment
	.globl	_unlink, ___unlink
_unlink:
___unlink:
	jsr	r0,call
	.byte	2, NO_RESULT
	sys	unlink

/ execv(path, arguments)
	.fragment
	.globl	_execv
_execv:
	jsr	r0,call
	.byte	4, 0
	sys	exec

/ chdir(path)
	.fragment
	.globl	_chdir
_chdir:
	jsr	r0,call
	.byte	2, NO_RESULT
	sys	chdir

/ time(&seconds)
	.fragment
	.globl	_time
_time:
	sys	time
	tst	2(sp)
	beq	1f
	mov	r0,*2(sp)
	add	$2,2(sp)
	mov	r1,*2(sp)
1:	rts	pc

/ mknod(path, mode, device)
	.fragment
	.globl	_mknod
_mknod:
	jsr	r0,call
	.byte	6, NO_RESULT
	sys	mknod

/ chmod(path, mode)
	.fragment
	.globl	_chmod
_chmod:
	jsr	r0,call
	.byte	4, NO_RESULT
	sys	chmod

/ __chown(path, group and user)
	.fragment
	.globl	___chown
___chown:
	jsr	r0,call
	.byte	4, NO_RESULT
	sys	chown

/ __break(end)
	.fragment
	.globl	___break
___break:
	jsr	r0,call
	.byte	2, NO_RESULT
	sys	break

/ __stat(path, &inode)
	.fragment
	.globl	___stat
___stat:
	jsr	r0,call
	.byte	4, NO_RESULT
	sys	stat

/ seek(descriptor, offset, whence)
	.fragment
	.globl	_seek, ___seek
_seek:
___seek:
	jsr	r0,call
	.byte	6, R0_FIRST|NO_RESULT
	sys	seek

/ getpid()
	.fragment
	.globl	_getpid
_getpid:
	sys	getpid
	rts	pc

/ mount(device, directory, read_only)
	.fragment
	.globl	_mount
_mount:
	jsr	r0,call
	.byte	6, NO_RESULT
	sys	mount

/ umount(device)
	.fragment
	.globl	_umount
_umount:
	jsr	r0,call
	.byte	2, NO_RESULT
	sys	umount

/ setuid(user)
	.fragment
	.globl	_setuid
_setuid:
	mov	2(sp),r0
	sys	setuid
	jmp	done

/ getuid()
	.fragment
	.globl	_getuid
_getuid:
	sys	getuid
	bic	$177400,r0
	rts	pc

/ geteuid()
	.fragment
	.globl	_geteuid
_geteuid:
	sys	getuid
	clrb	r0
	swab	r0
	rts	pc

/ stime(&seconds)
	.fragment
	.globl	_stime
_stime:
	mov	2(sp),r1
	mov	(r1)+,r0
	mov	(r1),r1
	sys	stime
	jmp	done

/ __ptrace(data, child, address, request)
	.fragment
	.globl	___ptrace
___ptrace:
	jsr	r0,call
	.byte	10, R0_FIRST
	sys	ptrace

/ __fstat(descriptor, &inode)
	.fragment
	.globl	___fstat
___fstat:
	jsr	r0,call
	.byte	4, R0_FIRST|NO_RESULT
	sys	fstat

/ stty(descriptor, &modes)
	.fragment
	.globl	_stty
_stty:
	jsr	r0,call
	.byte	4, R0_FIRST|NO_RESULT
	sys	stty

/ gtty(descriptor, &modes)
	.fragment
	.globl	_gtty, ___gtty
_gtty:
___gtty:
	jsr	r0,call
	.byte	4, R0_FIRST|NO_RESULT
	sys	gtty

/ nice(increment)
	.fragment
	.globl	_nice
_nice:
	mov	2(sp),r0
	sys	nice
	jmp	done

/ __sleep(seconds)
	.fragment
	.globl	___sleep
___sleep:
	mov	2(sp),r0
	sys	sleep
	jmp	done

/ sync()
	.fragment
	.globl	_sync
_sync:
	sys	sync
	rts	pc

/ kill(process, signal)
	.fragment
	.globl	_kill
_kill:
	jsr	r0,call
	.byte	4, R0_FIRST|NO_RESULT
	sys	kill

/ getcsw()
	.fragment
	.globl	_getcsw
_getcsw:
	sys	switch
	jmp	result

/ tell(descriptor): not in V6, which cannot say where it is in a file
	.fragment
	.globl	_tell, ___tell
_tell:
___tell:
	mov	2(sp),r0
	sys	TELL
	jmp	result

/ dup(descriptor)
	.fragment
	.globl	_dup
_dup:
	mov	2(sp),r0
	sys	dup
	jmp	result

/ pipe(descriptors)
	.fragment
	.globl	_pipe
_pipe:
	sys	pipe
	bcs	1f
	mov	r0,*2(sp)
	mov	2(sp),r0
	mov	r1,2(r0)
1:	jmp	done

/ __times(&ticks)
	.fragment
	.globl	___times
___times:
	jsr	r0,call
	.byte	2, NO_RESULT
	sys	times

/ profil(counters, bytes, offset, scale)
	.fragment
	.globl	_profil
_profil:
	jsr	r0,call
	.byte	10, NO_RESULT
	sys	profil

/ setgid(group)
	.fragment
	.globl	_setgid
_setgid:
	mov	2(sp),r0
	sys	setgid
	jmp	done

/ getgid()
	.fragment
	.globl	_getgid
_getgid:
	sys	getgid
	bic	$177400,r0
	rts	pc

/ getegid()
	.fragment
	.globl	_getegid
_getegid:
	sys	getgid
	clrb	r0
	swab	r0
	rts	pc

/ __signal(number, address)
	.fragment
	.globl	___signal
___signal:
	jsr	r0,call
	.byte	4, 0
	sys	signal
