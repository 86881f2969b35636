import { messageOf } from '../../shared/errors';

const REASONS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EEXIST: 'that name is taken',
  ENOTEMPTY: 'the folder is not empty',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your share of the disk is full',
  EFBIG: 'the file has reached the largest size allowed',
  EBUSY: 'another program is using it',
  EIO: 'the disk or device has failed',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

/** The code of one of the host's errors, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Why a file operation failed, in plain words; `undefined` for an unusual failure. */
export function reasonOf(error: unknown): string | undefined {
  return REASONS[codeOf(error) ?? ''];
}

/** The same, or else the error's own message. */
export const failureOf = (error: unknown): string => reasonOf(error) ?? messageOf(error);
