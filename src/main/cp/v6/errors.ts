import { UserError } from '../../../shared/errors';
import { codeOf } from '../../host/errors';
import { CallError, type ErrorName } from '../call-error';

/** V6's error numbers, as in its `user.h`. */
export const ERRNO = {
  EPERM: 1,
  ENOENT: 2,
  ESRCH: 3,
  EINTR: 4,
  EIO: 5,
  ENXIO: 6,
  E2BIG: 7,
  ENOEXEC: 8,
  EBADF: 9,
  ECHILD: 10,
  EAGAIN: 11,
  ENOMEM: 12,
  EACCES: 13,
  /** V6 sends signal 12 instead. A program that survives that gets the Seventh Edition's number. */
  EFAULT: 14,
  EBUSY: 16,
  EEXIST: 17,
  EXDEV: 18,
  ENODEV: 19,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  ENFILE: 23,
  EMFILE: 24,
  ENOTTY: 25,
  ETXTBSY: 26,
  EFBIG: 27,
  ENOSPC: 28,
  ESPIPE: 29,
  EROFS: 30,
  EMLINK: 31,
  EPIPE: 32,
} as const satisfies Record<ErrorName, number>;

/** The host's errors that V6 knows by another name. */
const NEAREST: Record<string, ErrorName> = {
  EDQUOT: 'ENOSPC',
  ELOOP: 'ENOENT',
  ENAMETOOLONG: 'ENOENT',
  ENOTEMPTY: 'EPERM',
  ENOTSUP: 'EPERM',
  ENOSYS: 'EPERM',
  ECONNRESET: 'EPIPE',
  ERR_STREAM_DESTROYED: 'EPIPE',
  EMFILE: 'ENFILE',
  EFAULT: 'EIO',
};

/** A program that cannot be loaded: a message for people, and an error for `exec`. */
export class LoadError extends UserError {
  constructor(
    readonly code: ErrorName,
    message: string,
  ) {
    super(message);
  }
}

/** What the program is told of a failure, or `undefined` if it is no failure of the call. */
export function errorNameOf(error: unknown): ErrorName | undefined {
  if (error instanceof CallError || error instanceof LoadError) return error.code;
  const code = codeOf(error);
  if (code === undefined) return undefined;
  return NEAREST[code] ?? (code in ERRNO ? (code as ErrorName) : 'EIO');
}
